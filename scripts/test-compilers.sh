#!/usr/bin/env bash
# Test with other compilers, fetched libraries and other Pythons: test-compilers [least] [clang] [highway] [wheel]
source "$(dirname "$0")/common.sh"

core_only=(-DCMAKE_BUILD_TYPE=Release -DSCAN39_OPENCV=OFF -DSCAN39_GSTREAMER=OFF -DSCAN39_WERROR=ON)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# says PATTERN COMMAND...: whether or not it fails. CMake breaks its messages into lines.
says() { { "${@:2}" 2>&1 || true; } | tr -s ' \n' ' ' | grep -E "$1" >/dev/null; }

# fake_package NAME VERSION: gives CMake a package of that version which, like OpenCV, suits only its own major one.
fake_package() {
  mkdir -p "$scratch/$1-$2"
  cat >"$scratch/$1-$2/$1ConfigVersion.cmake" <<END
set(PACKAGE_VERSION $2)
if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${2%%.*} AND PACKAGE_FIND_VERSION VERSION_LESS_EQUAL $2)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
END
  cat >"$scratch/$1-$2/$1Config.cmake"
}

# As on Ubuntu 22.04: GCC 11, CMake 3.22 and Highway 0.16. oneTBB is missing too, so that both are fetched.
test_least() {
  local build=build-compilers/least prefix=$scratch/prefix
  need_packages "${core_test_packages[@]}" g++-11 pkgconf
  need_python_packages build-compilers/cmake cmake==3.22.6
  need_sources
  local -x PATH=$PWD/build-compilers/cmake/bin:$PATH CC=gcc-11 CXX=g++-11

  fake_package hwy 0.16.0 </dev/null
  local installed=({/usr,}/lib/*/cmake/{hwy,TBB})
  local old=(-DCMAKE_PREFIX_PATH="$scratch" -DCMAKE_IGNORE_PATH="$(IFS=';' && echo "${installed[*]}")")
  check "an old Highway is named as the cause" says "needs hwy 1.0.3 or newer, and found only 0.16.0" \
    cmake -S . -B "$scratch/refused" "${old[@]}" "${core_only[@]}" -DSCAN39_FETCH=OFF

  configure $build "${old[@]}" "${offline_sources[@]}" "${core_only[@]}" -DSCAN39_TESTS=ON -DBUILD_SHARED_LIBS=OFF
  cmake --build $build
  run_tests $build
  cmake --install $build --prefix "$prefix" >/dev/null
  cmake -S tests/packaging/cpp -B "$scratch/user" -DCMAKE_PREFIX_PATH="$prefix" --no-warn-unused-cli \
    -DCMAKE_DISABLE_FIND_PACKAGE_{hwy,TBB}=ON >/dev/null
  cmake --build "$scratch/user" >/dev/null
  check "the installed core needs neither library" test "$("$scratch/user/round_trip" FETCHED)" = FETCHED
  check "nor does pkg-config ask for them" \
    test -z "$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --print-requires scan39)"

  echo 'add_library(opencv_core INTERFACE IMPORTED)
    message(STATUS "took OpenCV 5")' | fake_package OpenCV 5.0.0
  printf '%s\n' 'cmake_minimum_required(VERSION 3.22)' 'project(user NONE)' "include($PWD/cmake/Scan39OpenCV.cmake)" \
    'scan39_find_opencv(core)' >"$scratch/CMakeLists.txt"
  check "CMake accepts OpenCV 5" says "took OpenCV 5.*Generating done" \
    cmake -S "$scratch" -B "$scratch/five" -DOpenCV_DIR="$scratch/OpenCV-5.0.0"
}

test_clang() {
  need_packages "${core_test_packages[@]}" clang-19
  # It warns of a deprecated call within GCC 12's own std::stable_sort.
  CC=clang-19 CXX=clang++-19 configure build-compilers/clang "${core_only[@]}" -DSCAN39_TESTS=ON \
    -DCMAKE_CXX_FLAGS=-Wno-deprecated-declarations
  cmake --build build-compilers/clang
  run_tests build-compilers/clang
}

test_highway() {
  local highway=$PWD/build-compilers/libhwy build=build-compilers/highway
  if ! command -v micromamba >/dev/null; then
    say "SKIPPED: Highway 1.4 comes from conda-forge, and there is no micromamba here"
    return
  fi
  need_packages "${core_test_packages[@]}"
  [[ -d $highway ]] || micromamba create --quiet -y -p "$highway" -c conda-forge libhwy=1.4
  configure $build "${core_only[@]}" -DSCAN39_TESTS=ON -Dhwy_DIR="$highway/lib/cmake/hwy"
  cmake --build $build --target core_tests
  run_tests $build -R '^core$'
}

# SCAN39_PYTHONS names further interpreters, with spaces between them.
test_wheel() {
  local python
  need_wheel
  need_python_packages build-compilers/audit abi3audit==0.0.26
  check "the wheel keeps to the stable ABI of Python 3.10" \
    build-compilers/audit/bin/abi3audit --strict build-wheel/repaired/*-cp310-abi3-*.whl
  for python in ${SCAN39_PYTHONS:-}; do
    "$python" -m venv --clear "$scratch/venv"
    need_python_packages "$scratch/venv" --no-compile build-wheel/repaired/*.whl opencv-python-headless pillow pytest
    check "it passes its tests on $("$python" --version)" \
      "$scratch/venv/bin/python" -m pytest -q tests/python --ignore tests/python/test_samples.py
  done
}

(($# > 0)) || set -- least clang highway wheel
for part in "$@"; do
  declare -F "test_$part" >/dev/null || fail "there is no part '$part': use least, clang, highway or wheel"
  say "Testing: $part"
  "test_$part"
done
echo "$passed passed, 0 failed"
