# shellcheck shell=bash
# Sourced by every script: strict mode, the repository as working directory, packages and builds.
# shellcheck disable=SC2034  # The lists are for the scripts that source this one.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

core_packages=(g++ cmake ninja-build libtbb-dev libhwy-dev)
gstreamer_packages=(pkgconf libgstreamer-plugins-base1.0-dev)
program_packages=("${core_packages[@]}" "${gstreamer_packages[@]}" libcli11-dev nlohmann-json3-dev libtomlplusplus-dev
  libopencv-{core,imgproc,imgcodecs,videoio,highgui}-dev lib{avformat,avcodec,swscale}-dev
  lib{gif,heif,jpeg,png,tiff,webp}-dev librsvg2-dev poppler-utils)
core_test_packages=("${core_packages[@]}" libgtest-dev libgmock-dev librapidcheck-dev libzint-dev libzbar-dev libpng-dev)
test_packages=("${program_packages[@]}" "${core_test_packages[@]}" gstreamer1.0-plugins-{base,good,bad}
  libgstrtspserver-1.0-dev ffmpeg imagemagick ccache xvfb xauth xdotool libzxing-dev zint netcat-openbsd)
gstreamer_test_packages=("${gstreamer_packages[@]}" gstreamer1.0-tools gstreamer1.0-plugins-{base,good,bad})
bench_packages=("${program_packages[@]}" libbenchmark-dev libzint-dev)

export CMAKE_BUILD_PARALLEL_LEVEL="${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"
# Unlike -G, this leaves alone a build directory that was made for another generator.
export CMAKE_GENERATOR="${CMAKE_GENERATOR:-Ninja}"

say() { echo "==> $*" >&2; }

fail() {
  echo "dev: $*" >&2
  exit 2
}

as_root=()
((EUID == 0)) || as_root=(sudo)

update_package_lists() {
  "${as_root[@]}" apt-get update -qq || say "apt-get update failed; trying the package lists at hand"
}

# need_packages PACKAGE...: installs those that are missing.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    say "There is no apt-get here. Assuming that you have what Debian calls: $*"
    return
  fi
  local package missing=()
  for package in $(printf '%s\n' "$@" | sort -u); do
    if ! dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -x installed >/dev/null; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "there is no sudo here; as root, run: apt-get install ${missing[*]}"
  fi
  say "Installing ${as_root[*]:+through sudo }the Debian packages: ${missing[*]}"
  update_package_lists
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o Dpkg::Use-Pty=0 "${missing[@]}" >/dev/null
}

# need_python_packages DIRECTORY PIP_ARGUMENT...: a virtual environment that holds them.
need_python_packages() {
  need_packages python3-venv ca-certificates
  [[ -x $1/bin/pip ]] || python3 -m venv "$1"
  "$1/bin/pip" install --quiet --disable-pip-version-check "${@:2}"
}

# use_ccache DIRECTORY: where it is installed. The packaging tests build the core several times more, and
# copies of the project under DIRECTORY then share their objects.
use_ccache() {
  command -v ccache >/dev/null || return 0
  export CMAKE_CXX_COMPILER_LAUNCHER="${CMAKE_CXX_COMPILER_LAUNCHER-ccache}" CCACHE_BASEDIR=$1
}

# configure DIRECTORY CMAKE_OPTION...: SCAN39_CMAKE_OPTIONS in the environment adds more.
configure() {
  local more
  use_ccache "$PWD"
  read -ra more <<<"${SCAN39_CMAKE_OPTIONS:-}"
  cmake -S . -B "$1" --log-level=WARNING --no-warn-unused-cli "${@:2}" "${more[@]}"
}

# run_tests DIRECTORY CTEST_OPTION...
run_tests() {
  ctest --test-dir "$1" --output-on-failure --no-tests=error --timeout 900 \
    --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" "${@:2}"
}

# check WHAT COMMAND...: a test that is counted in $passed, or ends the script.
passed=0
check() {
  "${@:2}" || fail "not so: $1"
  echo "ok: $1"
  passed=$((passed + 1))
}

# The sanitizers of GCC 12 and Clang 14 crash at start-up under the address randomisation of newer kernels.
without_address_randomisation() {
  if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}

# need_wheel: builds this tree's wheel into build-wheel/repaired.
need_wheel() {
  rm -rf build-wheel/repaired
  scripts/wheel.sh build-wheel/repaired
}

# need_sources: unpacks the upstream sources of Debian's Highway and oneTBB, which are the releases that
# cmake/Dependencies.cmake pins. With "${offline_sources[@]}", CMake takes these and fetches nothing.
offline_sources=(-DFETCHCONTENT_FULLY_DISCONNECTED=ON -DFETCHCONTENT_SOURCE_DIR_HWY="$PWD/build-sources/highway"
  -DFETCHCONTENT_SOURCE_DIR_TBB="$PWD/build-sources/onetbb")
need_sources() {
  [[ ! -f build-sources/unpacked ]] || return 0
  need_packages xz-utils
  say "Downloading the sources of Highway and oneTBB"
  # apt works in folders of its own, so the system's lists stay as they are.
  local state=$PWD/build-sources/apt package
  local apt=(apt-get -qq -o APT::Sandbox::User="$(id -un)" -o Dir::State::lists="$state/lists"
    -o Dir::Cache="$state" -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=/dev/null)
  # shellcheck disable=SC2016  # apt fills these in.
  local mirrors=(apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Label: Debian')
  rm -rf build-sources
  mkdir -p "$state/lists/partial" build-sources/{highway,onetbb}
  [[ $("${mirrors[@]}") ]] || update_package_lists
  "${mirrors[@]}" | sort -u >"$state/sources.list"
  "${apt[@]}" update
  (cd "$state" && "${apt[@]}" source --download-only highway onetbb >/dev/null)
  for package in highway onetbb; do
    tar -x --strip-components=1 -C "build-sources/$package" -f "$state/$package"_*.orig.tar.?z
  done
  rm -rf "$state"
  touch build-sources/unpacked
}

# need_reference: build/reference, which ROS, Windows and the browser are held against. It has drawn stills and
# the demo's frames as PGM files, and what the native program reads in the stills.
need_reference() {
  local reference=build/reference
  need_packages "${test_packages[@]}"
  configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_TESTS=ON
  cmake --build build --target scan39_cli scan39_draw_reference
  if [[ ! $reference/drawn -nt build/bin/scan39-draw-reference ]]; then
    rm -rf $reference
    mkdir -p $reference/{stills,demo}
    build/bin/scan39-draw-reference $reference
    touch $reference/drawn
  fi
  (cd $reference/stills && ../../bin/scan39 read --json -- *.pgm) >$reference/stills.json
  (cd $reference/stills && ../../bin/scan39 read -- *.pgm 2>/dev/null) >$reference/stills.txt
  build/bin/scan39 watch --append "$reference/demo/%03d.pgm" | diff tests/ports/demo_messages.txt - ||
    fail "the native program does not deliver the demo's messages"
}

need_browser() {
  need_packages chromium-headless-shell ffmpeg
  need_python_packages build-web/venv --no-compile -r tests/web/requirements.txt
}

# with_only_loopback COMMAND...: runs it where nothing that it sends, or puts into shared memory, can meet
# another program.
with_only_loopback() {
  local as_anyone=()
  need_packages iproute2 util-linux mount
  ((EUID == 0)) || as_anyone=(--map-root-user)
  PATH=$PATH:/usr/sbin unshare "${as_anyone[@]}" --net --mount \
    sh -c 'ip link set lo up && mount -t tmpfs tmpfs /dev/shm && exec "$@"' sh "$@"
}
