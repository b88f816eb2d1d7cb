#!/usr/bin/env bash
# Build into build/ and run every test. Arguments go to ctest.
source "$(dirname "$0")/common.sh"

need_packages "${test_packages[@]}" "${gstreamer_test_packages[@]}"
configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_TESTS=ON -DSCAN39_GSTREAMER=ON
cmake --build build
run_tests build "$@" | tee build/ctest.log
if (($# == 0)); then
  scripts/test-python.sh tests/python tests/serve
  # So that both totals stand at the end.
  grep 'tests passed, ' build/ctest.log
fi
