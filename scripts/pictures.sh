#!/usr/bin/env bash
# Redraw the pictures in docs/: the viewer at work, the stages of a frame, and the read rates.
source "$(dirname "$0")/common.sh"

need_packages "${program_packages[@]}" ffmpeg
configure build -DCMAKE_BUILD_TYPE=Release
cmake --build build --target scan39_installed
build/bin/scan39-viewer --demo --no-window --record build/viewer.avi >/dev/null
# Few frames and colours, and the camera's noise smoothed away, keep the file small.
ffmpeg -nostdin -v error -y -i build/viewer.avi -filter_complex \
  'fps=6,scale=720:-1,hqdn3d=6:6:10:10,split[a][b];[a]palettegen=48[p];[b][p]paletteuse=dither=none:diff_mode=1' \
  docs/viewer.gif
./dev bench stage_picture docs/stages.jpg
./dev bench read_rate docs/read-rate.svg
