# shellcheck shell=bash
# Sourced by every script: strict mode, the repository as working directory, packages and builds.
# shellcheck disable=SC2034  # The lists are for the scripts that source this one.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

core_packages=(g++ cmake ninja-build libtbb-dev libhwy-dev)
gstreamer_packages=(pkgconf libgstreamer-plugins-base1.0-dev)
program_packages=("${core_packages[@]}" "${gstreamer_packages[@]}" libcli11-dev nlohmann-json3-dev
  libopencv-{core,imgproc,imgcodecs,videoio,highgui}-dev lib{avformat,avcodec,swscale}-dev
  lib{gif,heif,jpeg,tiff,webp}-dev poppler-utils)
core_test_packages=("${core_packages[@]}" libgtest-dev libgmock-dev librapidcheck-dev libzint-dev libzbar-dev libpng-dev)
test_packages=("${program_packages[@]}" "${core_test_packages[@]}" gstreamer1.0-plugins-{base,good,bad}
  libgstrtspserver-1.0-dev ffmpeg imagemagick ccache xvfb xauth xdotool)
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

# The sanitizers of GCC 12 and Clang 14 crash at start-up under the address randomisation of newer kernels.
without_address_randomisation() {
  if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}
