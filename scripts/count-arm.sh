#!/usr/bin/env bash
# Count the reader's instructions on aarch64 under qemu, with NEON and with plain loops: count-arm [TEST]
source "$(dirname "$0")/common.sh"

test=${1:-Reading.DefocusAndSmear}
program=build-arm/bin/core_tests
[[ -x $program ]] || fail "run ./dev test-arm first, which builds $program"

# count TARGET: the instructions of each of the reader's functions, the most first.
count() {
  # qemu lists a block's instructions when it translates it, and names its address and function at each run.
  SCAN39_VECTOR_TARGET=$1 qemu-aarch64 -L /usr/aarch64-linux-gnu \
    -E LD_LIBRARY_PATH="$PWD/build-arm/sysroot/usr/lib/aarch64-linux-gnu" -d in_asm,exec,nochain \
    "$program" --gtest_filter="$test" 2>&1 >/dev/null |
    awk '/^IN:/ { size = 0 }
         /^0x/ { ++size }
         /^Trace/ { if (size > 0) sizes[$3] = size; size = 0; if ($5 ~ /6scan396detail/) counts[$5] += sizes[$3] }
         END { for (name in counts) printf "%.0f %s\n", counts[name], name }' |
    sort -rn | c++filt --no-params | sed 's/scan39::detail:://g; s/(anonymous namespace):://g'
}

for target in neon scalar; do
  count $target >"build-arm/instructions-$target.txt"
  [[ -s build-arm/instructions-$target.txt ]] || fail "no test named $test has run the reader"
  awk -v target=$target '{ all += $1 } /plain::/ { plain += $1 } NR <= 12 { most = most "  " substr($0, 1, 100) "\n" }
    END { printf "%s: %.0f instructions, %.1f%% in plain kernels\n%s", target, all, 100 * plain / all, most }' \
    "build-arm/instructions-$target.txt"
done
