#!/usr/bin/env bash
# Train the networks on drawn pictures, and replace their weights: train [--further | --sieves] [SEED]
source "$(dirname "$0")/common.sh"

part=all
if [[ ${1:-} == --further || ${1:-} == --sieves ]]; then
  part=${1#--}
  shift
fi
seed=${1:-1}
[[ $seed =~ ^[1-9][0-9]{0,8}$ ]] || fail "the seed must be a whole number from 1 up, not '$seed'"
work=$PWD/build-train
committed=sdk/src/score/weights
# Drawing and training free and take back the same memory at each step. This keeps glibc from returning it.
export MALLOC_TRIM_THRESHOLD_=1000000000 MALLOC_MMAP_THRESHOLD_=100000000

need_packages "${core_packages[@]}" libbenchmark-dev libcli11-dev libzint-dev
need_python_packages "$work/venv" -r sdk/training/requirements.txt
mkdir -p "$work/weights"
cp $committed/*.bin "$work/weights/"
if [[ $part == all ]]; then
  # The layers may have changed, so that the old weights no longer fit.
  truncate --size 0 "$work"/weights/*.bin
elif [[ $part == sieves ]]; then
  truncate --size 0 "$work"/weights/{gate,survey}.bin
fi
configure "$work" -DCMAKE_BUILD_TYPE=Release -DSCAN39_BENCH=ON -DSCAN39_OPENCV=OFF -DSCAN39_WEIGHTS="$work/weights"

# train NETWORK OPTION...
train() {
  cmake --build "$work" --target scan39_draw_windows
  say "Training the network '$1'"
  "$work/venv/bin/python" -B sdk/training/train.py "$@" --drawer "$work/bin/scan39-draw-windows" \
    --seed "$seed" --out "$work/weights/$1.bin"
}

if [[ $part == further ]]; then
  train close_look --rounds 110 --start $committed/close_look.bin
else
  train gate --rounds 110
  train survey --rounds 90
fi
if [[ $part == all ]]; then
  # The close look learns from the chains that the glances make, so those come first.
  train glance --rounds 220
  train close_look --rounds 360
fi
cp "$work"/weights/*.bin $committed/
say "The weights in $committed are new. docs/scorer.md says how to judge them."
