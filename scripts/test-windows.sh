#!/usr/bin/env bash
# Cross-build the DLLs with MinGW-w64 and test them under Wine, and the C# binding under Mono. Arguments go to ctest.
source "$(dirname "$0")/common.sh"

need_packages g++-mingw-w64-x86-64-posix wine64 googletest mono-mcs mono-runtime
need_sources
need_reference
reference=$PWD/build/reference
messages=$PWD/tests/ports/demo_messages.txt
prefix=$PWD/build-windows/installed

test_dlls() {
  local wine=/usr/lib/wine/wine64 mingw=x86_64-w64-mingw32 library
  # -O1, since most of this command's time goes on compiling.
  configure build-windows --toolchain cmake/$mingw.cmake "${offline_sources[@]}" -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG" -DSCAN39_{OPENCV,GSTREAMER}=OFF -DSCAN39_TESTS=ON \
    -DSCAN39_GTEST_SOURCES=/usr/src/googletest/googletest -DCMAKE_CROSSCOMPILING_EMULATOR=$wine
  cmake --build build-windows
  rm -rf "$prefix"
  cmake --install build-windows --prefix "$prefix" >/dev/null
  for library in libstdc++-6 libgcc_s_seh-1 libwinpthread-1; do
    cp "$($mingw-g++-posix -print-file-name=$library.dll)" "$prefix/bin"
    cp "$prefix/bin/$library.dll" build-windows/bin
  done

  # Wine's own folder, without its offers to download Mono and Gecko.
  export WINEPREFIX=$PWD/build-windows/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
  mkdir -p "$WINEPREFIX"
  trap '/usr/lib/wine/wineserver64 --kill || true' EXIT
  /usr/lib/wine/wineserver64 --persistent=60
  $wine wineboot --init >/dev/null 2>&1
  run_tests build-windows "$@"

  exports() { $mingw-objdump -p "$prefix/bin/$1" | sed -n 's/^\s*\[ *[0-9]*\] \(\S*\)$/\1/p' | c++filt; }
  check "scan39-c.dll exports the functions of its headers, and nothing else" diff <(exports scan39-c.dll | sort) \
    <(cat bindings/c/include/scan39/c/*.h | tr -d '\n' | grep -oP 'SCAN39_C_API [^(#]*\K\bscan39_\w+(?=\()' | sort)
  check "scan39.dll exports only its API" \
    test "$(exports scan39.dll | grep -vP '^([a-z ]+ for )?scan39::(?!detail)' || echo none)" = none
  $mingw-gcc-posix -std=c99 -Wall -Wextra -Werror -municode tests/windows/replay.c -I"$prefix/include" \
    -L"$prefix/lib" -lscan39-c -o "$prefix/bin/replay.exe"
  check "the stills give the native values" diff --strip-trailing-cr "$reference/stills.txt" \
    <(cd "$reference/stills" && $wine "$prefix/bin/replay.exe" read [0-9]*.pgm)
  check "the demo gives its messages" diff --strip-trailing-cr "$messages" \
    <(cd "$reference/demo" && $wine "$prefix/bin/replay.exe" watch [0-9]*.pgm)
}

# Debian has no Mono for Wine, so the class calls the C API's library for Linux.
test_csharp() {
  local out=build-windows/csharp mcs=(mcs -warnaserror -nowarn:1573 -nowarn:1591)
  cmake --build build --target scan39_c
  mkdir -p $out
  "${mcs[@]}" -target:library -doc:$out/Scan39.xml -out:$out/Scan39.dll bindings/csharp/*.cs
  "${mcs[@]}" -reference:$out/Scan39.dll -out:$out/Kiosk.exe samples/csharp/Kiosk.cs
  "${mcs[@]}" -reference:$out/Scan39.dll -out:$out/Tests.exe tests/windows/Tests.cs
  build/bin/scan39 make --unit px +A%U+B -o $out/nul.png >/dev/null
  ffmpeg -nostdin -v error -y -i $out/nul.png -pix_fmt gray $out/nul.pgm

  local mono=(env LD_LIBRARY_PATH=build/lib mono)
  "${mono[@]}" $out/Tests.exe "$reference" "$messages" $out/nul.pgm
  check "the C# sample prints the demo's messages" diff "$messages" \
    <(ffmpeg -nostdin -v error -i "$reference/demo/%03d.pgm" -f rawvideo - | "${mono[@]}" $out/Kiosk.exe 960 540)
}

test_dlls "$@"
test_csharp
echo "$passed passed, 0 failed"
