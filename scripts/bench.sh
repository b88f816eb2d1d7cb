#!/usr/bin/env bash
# Build the benchmarks and run one, or list them: bench [NAME [ARGUMENTS]]
source "$(dirname "$0")/common.sh"

need_packages "${bench_packages[@]}"
configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_BENCH=ON
if (($# > 0)); then
  cmake --build build --target "$1_bench"
  exec "build/bin/$1_bench" "${@:2}"
fi
cmake --build build
say "Run one with ./dev bench NAME:"
for program in build/bin/*_bench; do basename "$program" _bench; done
