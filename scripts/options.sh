#!/usr/bin/env bash
# Rewrite the typed options of Python, C# and TypeScript from sdk/include/scan39/option_list.hpp.
source "$(dirname "$0")/common.sh"

need_wheel
need_python_packages build-venv --force-reinstall --no-deps build-wheel/repaired/*.whl
build-venv/bin/python scripts/write_options.py
