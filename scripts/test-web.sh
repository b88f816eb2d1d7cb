#!/usr/bin/env bash
# Build the browser's module, and test it and its page in Chromium with a fake camera. Arguments go to pytest.
source "$(dirname "$0")/common.sh"

scripts/web.sh
need_browser
need_reference
with_only_loopback build-web/venv/bin/python -m pytest -q tests/web "$@"
say "The page at work, on a phone: build-web/page*.png"
