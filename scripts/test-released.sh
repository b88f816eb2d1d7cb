#!/usr/bin/env bash
# Check that programs written for each released version still build and run against this tree.
source "$(dirname "$0")/common.sh"

releases=(be89fad b740c16)

need_packages "${program_packages[@]}" "${gstreamer_test_packages[@]}" git ffmpeg
for release in "${releases[@]}"; do
  if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
    say "SKIPPED: the release $release is not in this copy's history. Run git fetch --unshallow"
    exit 0
  fi
done
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
checkout=$PWD
prefix=$scratch/prefix
configure build -DCMAKE_BUILD_TYPE=Release -DSCAN39_GSTREAMER=ON
cmake --build build --target scan39_installed
cmake --install build --prefix "$prefix" >/dev/null
lib=$(dirname "$(find "$prefix" -name libscan39-c.so)")
export LD_LIBRARY_PATH=$lib PKG_CONFIG_PATH=$lib/pkgconfig GST_PLUGIN_PATH=$lib/gstreamer-1.0
export GST_REGISTRY=$scratch/registry
read -ra cxx_flags <<<"-std=c++20 $(pkg-config --cflags scan39-opencv)"
read -ra cxx_libraries <<<"$(pkg-config --libs scan39-opencv)"
read -ra gstreamer <<<"$(pkg-config --cflags --libs gstreamer-1.0)"

cd "$scratch"
text="RELEASED-39"
"$prefix/bin/scan39" make "$text" -o label.png >/dev/null
ffmpeg -nostdin -loglevel error -loop 1 -t 0.4 -i label.png -c:v ffv1 label.mkv -frames 1 label.pgm
passed=0

# reads WHAT COMMAND...
reads() {
  "${@:2}" | grep -F "$text" >/dev/null || fail "$1 of $release does not read"
  echo "ok: $1 of $release reads"
  passed=$((passed + 1))
}

for release in "${releases[@]}"; do
  mkdir "$release"
  git -C "$checkout" archive "$release" | tar -x -C "$release"
  samples=$release/samples

  # With its old headers, this is the very program that was built then.
  cc -I "$release/bindings/c/include" -I "$release/sdk/include" \
    "$samples/c/read_pgm.c" -L "$lib" -lscan39-c -o old_binary
  objdump -p old_binary | grep -E 'NEEDED +libscan39-c\.so\.1$' >/dev/null || fail "the C API's SONAME has changed"
  reads "the C sample, with its own headers," ./old_binary <label.pgm
  cc -I "$prefix/include" "$samples/c/read_pgm.c" -L "$lib" -lscan39-c -o rebuilt
  reads "the C sample, with the new headers," ./rebuilt <label.pgm

  cc "$samples/gstreamer/watch.c" "${gstreamer[@]}" -o watch
  reads "the GStreamer sample" ./watch "filesrc location=label.png"

  printf '%s\n' hello kiosk robot | xargs -P "$CMAKE_BUILD_PARALLEL_LEVEL" -I NAME \
    c++ "${cxx_flags[@]}" "$samples/NAME/NAME.cpp" "${cxx_libraries[@]}" -o NAME
  reads "the hello sample" ./hello label.png
  reads "the kiosk sample" ./kiosk label.mkv

  # The two programs use the most of the API. Those of their files that include it must still compile.
  grep -lE 'scan39/|Symbol|Event' "$samples"/{cli,common,viewer}/*.cpp | xargs -P "$CMAKE_BUILD_PARALLEL_LEVEL" -n 1 \
    c++ "${cxx_flags[@]}" -fsyntax-only -I "$samples" -I "$release/scenes/include" -I "$samples/scenes/include"
  echo "ok: the programs of $release compile"
  passed=$((passed + 1))
done
echo "$passed passed, 0 failed"
