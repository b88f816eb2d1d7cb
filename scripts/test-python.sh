#!/usr/bin/env bash
# Build the Python wheel and run its tests. Arguments go to pytest.
source "$(dirname "$0")/common.sh"

need_wheel
need_python_packages build-venv --force-reinstall --no-deps build-wheel/repaired/*.whl
build-venv/bin/python -m pytest -q "$@"
