#!/usr/bin/env bash
# Run each fuzzer, or those named, for 15 seconds or as given: fuzz [SECONDS] [NAME...]
source "$(dirname "$0")/common.sh"

seconds=15
if [[ ${1:-} =~ ^[0-9]+$ ]]; then
  seconds=$1
  shift
fi
names=("$@")
if ((${#names[@]} == 0)); then
  for source in tests/fuzz/*_fuzzer.cpp; do names+=("$(basename "$source" _fuzzer.cpp)"); done
fi
for name in "${names[@]}"; do
  [[ -f tests/fuzz/${name}_fuzzer.cpp ]] || fail "there is no tests/fuzz/${name}_fuzzer.cpp"
done

need_packages "${core_packages[@]}" clang libclang-rt-dev llvm
flags="-O2 -g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
# Tracing comparisons makes loops over pixels several times slower, and finds nothing in them.
flags+=" -fno-sanitize-coverage=trace-cmp"
CC=clang CXX=clang++ configure build-fuzz -DCMAKE_BUILD_TYPE=None -DBUILD_SHARED_LIBS=OFF -DSCAN39_FUZZ=ON \
  -DSCAN39_OPENCV=OFF -DSCAN39_GSTREAMER=OFF -DSCAN39_INSTALL=OFF \
  -DCMAKE_C_FLAGS="$flags" -DCMAKE_CXX_FLAGS="$flags -D_GLIBCXX_ASSERTIONS"
cmake --build build-fuzz --target "${names[@]/%/_fuzzer}"

export UBSAN_OPTIONS=print_stacktrace=1
for name in "${names[@]}"; do
  say "Fuzzing $name for $seconds s"
  # The corpus stays, so each run goes on from the last.
  corpus=build-fuzz/corpus/$name
  log=build-fuzz/$name.log
  mkdir -p "$corpus"
  if ! without_address_randomisation "build-fuzz/bin/${name}_fuzzer" "$corpus" -max_total_time="$seconds" \
    -timeout=60 -len_control=0 -artifact_prefix="build-fuzz/$name-" >"$log" 2>&1; then
    tail -n 60 "$log" >&2
    fail "the $name fuzzer found a fault; all of its output is in $log"
  fi
  tail -n 2 "$log"
done
