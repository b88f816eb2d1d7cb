#!/usr/bin/env bash
# Install in each way, or in those named, and read a symbol: test-install [prefix] [deb] [static] [bare] [wheel] [git]
source "$(dirname "$0")/common.sh"

need_packages "${program_packages[@]}" "${gstreamer_test_packages[@]}" ccache ffmpeg git python3-dev python3-venv
unset LD_LIBRARY_PATH GST_PLUGIN_PATH PKG_CONFIG_PATH PYTHONPATH
checkout=$PWD
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
export GST_REGISTRY=$scratch/registry
read -ra cmake_options <<<"${SCAN39_CMAKE_OPTIONS:-}"

text="OUTSIDE-39"
configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_GSTREAMER=ON
cmake --build build --target scan39_installed
build/bin/scan39 make "$text" -o "$scratch/label.png" >/dev/null

# All that follows sees only a copy of the sources, and never the build directory.
copy=$scratch/source
mkdir "$copy"
tar -c --exclude=./.git --exclude='./build*' --exclude=./dist . | tar -x -C "$copy"
cd "$scratch"
gst-launch-1.0 -q filesrc location=label.png ! pngdec ! videoconvert ! video/x-raw,format=GRAY8 ! pnmenc ! \
  filesink location=label.pgm
use_ccache "$scratch"

reads() { [[ $("$@") == "$text" ]]; }

# prints PATTERN COMMAND... and omits PATTERN COMMAND...
prints() { "${@:2}" | grep -E "$1" >/dev/null; }
omits() {
  local output
  output=$("${@:2}") && ! grep -E "$1" <<<"$output"
}

# exports_only PATTERN LIBRARY
exports_only() {
  local symbols
  symbols=$(nm --dynamic --defined-only --demangle --format=just-symbols "$2") &&
    ! grep -vE "$1" <<<"$symbols" && ! grep -E 'detail::|tbb::|hwy::|::State' <<<"$symbols"
}

# build_consumer PROJECT DIRECTORY CMAKE_OPTION...
build_consumer() {
  cmake -S "$copy/tests/packaging/$1" -B "$2" --no-warn-unused-cli "${@:3}" >/dev/null
  cmake --build "$2" >"$2/build.log" || fail "$(<"$2/build.log")"
}

# compile PREFIX PACKAGE COMPILER ARGUMENT...: gives ./a.out.
compile() {
  local flags
  read -ra flags <<<"$(PKG_CONFIG_PATH=$(dirname "$(find "$1" -name scan39.pc)") pkg-config --cflags --libs "$2")"
  rm -f a.out
  "${@:3}" -Wall -Wextra -Werror "${flags[@]}" -Wl,-rpath,"$1/lib"
}

check_c_consumers() {
  compile "$1" scan39-c cc -std=c99 -pedantic "$copy/samples/c/read_pgm.c"
  check "a C program built through pkg-config reads" reads ./a.out <label.pgm
  build_consumer c "$1-c" -DCMAKE_PREFIX_PATH="$1"
  check "a project that knows only C finds scan39::c and reads" reads "$1-c/read_pgm" <label.pgm
}

test_prefix() {
  local prefix=$scratch/moved lib=$scratch/moved/lib library
  cmake --install "$checkout/build" --prefix "$scratch/empty" >/dev/null
  mv "$scratch/empty" "$prefix"
  check "nothing that is installed names the checkout" omits . find "$prefix" \( -name '*.cmake' -o -name '*.pc' \) \
    -exec grep -lF "$checkout/" {} ';'
  check "the program reads" reads "$prefix/bin/scan39" read label.png
  check "the program loads the installed libraries" omits "$checkout/|not found" ldd "$prefix/bin/scan39"

  check "it starts without the libraries for video and rare pictures" \
    omits 'lib(av|gst|heif|tiff|opencv_(imgcodecs|videoio))' ldd "$prefix/bin/scan39"
  check "it loads a module when a file needs one" reads "$prefix/bin/scan39" read label.pgm
  mv "$lib"/scan39-imgcodecs-*.so .
  check "it names a module that is missing" fails_with "module 'imgcodecs'" "$prefix/bin/scan39" read label.pgm
  mv scan39-imgcodecs-*.so "$lib"

  for library in scan39 scan39-c scan39-opencv; do
    check "lib$library has a SONAME" prints "SONAME +lib$library\.so\.[0-9.]+$" objdump -p "$lib/lib$library.so"
  done
  for library in scan39 scan39-opencv; do
    check "lib$library exports only its API" exports_only '^([a-z ]+ for )?scan39::' "$lib/lib$library.so"
  done
  check "libscan39-c exports only its API" exports_only '^scan39_' "$lib/libscan39-c.so"
  check "dlclose leaves the code of TBB's threads in place" prints 'libtbb\.so' python3 -c '
import _ctypes, sys
_ctypes.dlclose(_ctypes.dlopen(sys.argv[1]))
print(open("/proc/self/maps").read())' "$lib/libscan39-c.so"
  check "the core needs no OpenCV" omits opencv ldd "$lib/libscan39.so"

  build_consumer cpp found -DCMAKE_PREFIX_PATH="$prefix" -DWITH_OPENCV=ON
  check "a CMake consumer of scan39::opencv reads" reads found/hello label.png
  check "a CMake consumer of scan39::core reads" reads found/round_trip "$text"
  compile "$prefix" scan39-opencv c++ -std=c++20 "$copy/samples/hello/hello.cpp"
  check "a C++ program built through pkg-config reads" reads ./a.out label.png
  check_c_consumers "$prefix"

  compile "$prefix" gstreamer-1.0 cc "$copy/samples/gstreamer/watch.c"
  check "the GStreamer element reads" \
    reads env GST_PLUGIN_PATH="$lib/gstreamer-1.0" ./a.out "filesrc location=label.png"
}

test_deb() {
  local needed plugins
  "$checkout/scripts/deb.sh" "$scratch/deb" >/dev/null
  for needed in libtbb libhwy libopencv-videoio libavformat libheif libgstreamer-plugins-base; do
    check "the .deb depends on $needed" prints "$needed" dpkg-deb --field deb/*.deb Depends
  done
  check "it recommends what reads PDF" prints poppler-utils dpkg-deb --field deb/*.deb Recommends
  check "apt can meet its dependencies" prints '^Inst scan39' apt-get --simulate --reinstall install ./deb/*.deb
  dpkg-deb --extract deb/*.deb unpacked
  check "its program reads" reads unpacked/usr/bin/scan39 read label.png
  plugins=$(pkg-config --variable=pluginsdir gstreamer-1.0)
  check "its element lies where GStreamer looks" test -f "unpacked$plugins/libgstscan39.so"

  need_packages systemd
  sed "s|=/usr/bin/|=$PWD/unpacked/usr/bin/|" unpacked/usr/lib/systemd/system/scan39.service >scan39.service
  check "systemd finds no fault in its unit" test -z "$(systemd-analyze verify ./scan39.service 2>&1)"
  check "and judges that it does not run as root" \
    prints '"set":true,"name":"User=/DynamicUser="' systemd-analyze security --offline=true --json=short ./scan39.service
  check "its example of a config file is taken" prints 'messages 0' bash -c \
    'unpacked/usr/bin/scan39 serve --config unpacked/usr/share/doc/scan39/serve.toml --listen 0 --for 1 label.png 2>&1 || true'
}

test_static() {
  # As deep in the copy as build/ is in the checkout, so that the compile commands are the same for ccache.
  local included=$copy/build-included prefix=$scratch/static
  build_consumer cpp "$included" -DSCAN39_SOURCE="$copy" -DCMAKE_BUILD_TYPE=Release -DSCAN39_OPENCV=OFF \
    -DSCAN39_INSTALL=ON "${cmake_options[@]}"
  check "a project that takes scan39 in through FetchContent reads" reads "$included/round_trip" "$text"
  check "it gets no tests or samples, and looks for no OpenCV" \
    omits 'GTest|CLI11|nlohmann|OpenCV_DIR' cat "$included/CMakeCache.txt"

  cmake --install "$included" --prefix "$prefix" >/dev/null
  check "its libraries are static" omits . find "$prefix" -name '*.so*'
  build_consumer cpp found-static -DCMAKE_PREFIX_PATH="$prefix"
  check "a CMake consumer of the static core reads" reads found-static/round_trip "$text"
  check_c_consumers "$prefix"
}

# fails_with PATTERN COMMAND...
fails_with() {
  local output
  ! output=$("${@:2}" 2>&1) && grep -E "$1" <<<"$output" >/dev/null
}

# Without any of the optional libraries.
test_bare() {
  local bare=$copy/build-bare
  local program=$bare/bin/scan39
  cmake -S "$copy" -B "$bare" -DCMAKE_BUILD_TYPE=Release "${cmake_options[@]}" \
    -DSCAN39_WITH_{V4L2,FFMPEG,GSTREAMER,GIF,HEIF,JPEG,PNG,SVG,TIFF,WEBP}=OFF >/dev/null
  cmake --build "$bare" --target scan39_cli >"$bare/build.log" || fail "$(<"$bare/build.log")"
  ffmpeg -nostdin -loglevel error -loop 1 -t 0.2 -i label.png -c:v ffv1 label.mkv -frames 1 label.gif
  check "a bare build needs none of them" omits 'NEEDED.*lib(av|gst|gif|heif|jpeg|png|tiff|webp)' \
    objdump -p "$bare"/lib/{libscan39-opencv.so,scan39-*.so}
  check "it reads a picture" reads "$program" read label.png
  check "it reads a video through OpenCV" reads "$program" watch label.mkv
  check "it runs a pipeline through OpenCV" \
    reads "$program" watch "filesrc location=label.pgm ! pnmdec ! imagefreeze num-buffers=5 ! appsink"
  check "it names the package that GIF needs" fails_with libgif-dev "$program" read label.gif
  check "it says why it lists no cameras" fails_with V4L2 "$program" cameras
}

# install_python NAME REQUIREMENT: into a fresh virtual environment.
install_python() {
  PIP_CONSTRAINT=$copy/tests/python/requirements.txt need_python_packages "$1" --no-compile pillow "$2"
  check "Python reads after installing from $1" reads "$1/bin/python" "$copy/samples/python/read.py" label.png
}

test_wheel() {
  local maps=(wheel/bin/python -c 'import scan39; print(open("/proc/self/maps").read())')
  "$checkout/scripts/wheel.sh" "$scratch/wheels"
  install_python wheel wheels/*.whl
  check "the wheel carries TBB" prints 'scan39\.libs/libtbb' "${maps[@]}"
  check "the wheel carries Highway" prints 'scan39\.libs/libhwy' "${maps[@]}"
  check "it loads neither from the system, and no OpenCV" omits '/lib(tbb|hwy)\.so|libopencv' "${maps[@]}"
}

test_git() {
  git -C "$copy" init --quiet
  git -C "$copy" add --all
  git -C "$copy" -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet --message Snapshot
  TMPDIR=$scratch CXX=${CXX:-c++} CMAKE_ARGS=${cmake_options[*]} SKBUILD_BUILD_DIR=build-wheel \
    install_python git "git+file://$copy"
}

(($# > 0)) || set -- prefix deb static bare wheel git
for way in "$@"; do
  declare -F "test_$way" >/dev/null || fail "there is no way '$way': use prefix, deb, static, bare, wheel or git"
  say "Installing: $way"
  "test_$way"
done
echo "$passed passed, 0 failed"
