#!/usr/bin/env bash
# Run the tests that need no OpenCV under AddressSanitizer and UBSan. Arguments go to ctest.
source "$(dirname "$0")/common.sh"

need_packages "${core_test_packages[@]}"
flags="-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
configure build-sanitize -DCMAKE_BUILD_TYPE=None -DBUILD_SHARED_LIBS=OFF -DSCAN39_TESTS=ON \
  -DSCAN39_OPENCV=OFF -DSCAN39_GSTREAMER=OFF -DSCAN39_INSTALL=OFF \
  -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags -D_GLIBCXX_ASSERTIONS"
cmake --build build-sanitize
export UBSAN_OPTIONS=print_stacktrace=1
# Fewer cases than ./dev test takes, since each costs ten times as much here.
export RC_PARAMS="${RC_PARAMS:-seed=39 max_success=50}"
without_address_randomisation ctest --test-dir build-sanitize --output-on-failure --no-tests=error \
  --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" "$@"
