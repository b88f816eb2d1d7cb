#!/usr/bin/env bash
# Run the pipeline's tests under ThreadSanitizer. Arguments go to the test program.
source "$(dirname "$0")/common.sh"

need_packages "${core_test_packages[@]}"
flags="-O1 -g1 -fsanitize=thread"
configure build-races -DCMAKE_BUILD_TYPE=None -DBUILD_SHARED_LIBS=OFF -DSCAN39_TESTS=ON \
  -DSCAN39_OPENCV=OFF -DSCAN39_GSTREAMER=OFF -DSCAN39_INSTALL=OFF \
  -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags"
cmake --build build-races --target pipeline_tests
without_address_randomisation build-races/bin/pipeline_tests --gtest_brief=1 "$@"
