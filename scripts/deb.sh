#!/usr/bin/env bash
# Build a .deb of the libraries, the programs and the element, into dist/ or as given: deb [DIRECTORY]
source "$(dirname "$0")/common.sh"

need_packages "${program_packages[@]}" dpkg-dev file
configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_GSTREAMER=ON
cmake --build build --target scan39_installed
rm -rf build/deb
cpack --config build/CPackConfig.cmake -B "$PWD/build/deb"
install -D -v -m 644 -t "${1:-dist}" build/deb/*.deb
