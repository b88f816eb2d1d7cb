#!/usr/bin/env bash
# Build the programs into build/, decode a generated clip, and show the viewer if there is a display.
source "$(dirname "$0")/common.sh"

need_packages "${program_packages[@]}"
configure build -DCMAKE_BUILD_TYPE=Release
cmake --build build --target scan39_installed scan39_demo_clip

say "Drawing build/demo.avi"
build/bin/scan39-demo-clip build/demo.avi
say "build/bin/scan39 watch --append build/demo.avi"
build/bin/scan39 watch --append build/demo.avi

if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
  say "build/bin/scan39-viewer --demo"
  build/bin/scan39-viewer --demo >/dev/null || say "The viewer did not show the whole demo."
else
  say "There is no display. With one, try build/bin/scan39-viewer --demo, or with 0 for the first camera."
fi
