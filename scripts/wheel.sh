#!/usr/bin/env bash
# Build a Python wheel that carries its own TBB and Highway, into dist/ or as given: wheel [DIRECTORY]
source "$(dirname "$0")/common.sh"

need_packages "${core_packages[@]}" python3-dev
need_python_packages build-venv -r tests/python/requirements.txt
PATH=$PWD/build-venv/bin:$PATH

use_ccache "$PWD"
rm -rf build-wheel/plain
CXX=${CXX:-c++} CMAKE_ARGS=${SCAN39_CMAKE_OPTIONS:-} SKBUILD_BUILD_DIR=build-wheel \
  pip wheel --quiet --disable-pip-version-check --no-build-isolation --no-deps --wheel-dir build-wheel/plain .
auditwheel repair --wheel-dir "${1:-dist}" build-wheel/plain/*.whl
