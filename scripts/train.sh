#!/usr/bin/env bash
# Train the scorer anew on drawn bars, and replace its weights: train [SEED]
source "$(dirname "$0")/common.sh"

seed=${1:-1}
[[ $seed =~ ^[1-9][0-9]{0,8}$ ]] || fail "the seed must be a whole number from 1 up, not '$seed'"
work=$PWD/build-train
# The drawer frees and takes back the same memory for each swatch. This keeps glibc from returning it.
export MALLOC_TRIM_THRESHOLD_=1000000000 MALLOC_MMAP_THRESHOLD_=100000000

need_packages "${core_packages[@]}" libbenchmark-dev libcli11-dev libzint-dev
need_python_packages "$work/venv" -r sdk/training/requirements.txt
mkdir -p "$work/weights"
: >"$work/weights/glance.bin"
: >"$work/weights/score.bin"
configure "$work" -DCMAKE_BUILD_TYPE=Release -DSCAN39_BENCH=ON -DSCAN39_OPENCV=OFF -DSCAN39_WEIGHTS="$work/weights"

# train NETWORK WINDOWS STEPS
train() {
  cmake --build "$work" --target scan39_draw_windows
  say "Drawing $2 windows for the network '$1', and training it"
  "$work/venv/bin/python" sdk/training/train.py "$1" --drawer "$work/bin/scan39-draw-windows" --windows "$2" \
    --steps "$3" --seed "$seed" --out "$work/weights/$1.bin"
}

# The close look learns from the chains that the glances make, so those come first.
train glance 8000000 60000
train score 10000000 150000
cp "$work"/weights/*.bin sdk/src/score/weights/
say "The weights in sdk/src/score/weights are new. docs/scorer.md says how to judge them."
