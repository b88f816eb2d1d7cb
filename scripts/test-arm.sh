#!/usr/bin/env bash
# Cross-build the core for aarch64 and run its tests on the NEON path under qemu. Arguments go to ctest.
source "$(dirname "$0")/common.sh"

sysroot=$PWD/build-arm/sysroot
libraries=(libtbb-dev libhwy-dev libgtest-dev libgmock-dev librapidcheck-dev)

# Unpacks Debian's arm64 packages. apt works in folders of its own, so the system's architectures and
# packages stay as they are.
make_sysroot() {
  local state=$PWD/build-arm/apt package
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state")
  say "Unpacking for arm64: ${libraries[*]}"
  rm -rf "$state" "$sysroot"
  mkdir -p "$state"/{lists,archives}/partial "$sysroot"
  touch "$state/status"
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends -y "${libraries[@]}"
  for package in "$state"/archives/*.deb; do
    # The cross compiler has its own C and C++ libraries, and two versions of them must not meet.
    [[ ${package##*/} =~ ^(libc6|libc-|libstdc|libgcc|linux-libc) ]] || dpkg-deb --extract "$package" "$sysroot"
  done
  rm -rf "$state"
  echo "${libraries[*]}" >"$sysroot/unpacked"
}

need_packages cmake ninja-build g++-aarch64-linux-gnu qemu-user
[[ -f $sysroot/unpacked && $(<"$sysroot/unpacked") == "${libraries[*]}" ]] || make_sysroot

configure build-arm --toolchain cmake/aarch64-linux-gnu.cmake -DSCAN39_SYSROOT="$sysroot" \
  -DCMAKE_BUILD_TYPE=Release -DSCAN39_TESTS=ON -DSCAN39_OPENCV=OFF -DSCAN39_GSTREAMER=OFF
cmake --build build-arm
# The library refuses a target that it lacks, so the tests cannot pass on the plain loops alone.
SCAN39_VECTOR_TARGET=neon run_tests build-arm --timeout 3600 "$@"
