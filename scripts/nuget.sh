#!/usr/bin/env bash
# Pack the C# binding with its native libraries into dist, and test it from a fresh project. It needs .NET 8.
source "$(dirname "$0")/common.sh"

work=$PWD/build-nuget
export DOTNET_CLI_HOME=$work/home DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 NUGET_PACKAGES=$work/fresh/packages
if ! command -v dotnet >/dev/null; then
  command -v micromamba >/dev/null || fail "install the .NET SDK 8 or newer, or micromamba to get it from conda-forge"
  [[ -d $work/dotnet ]] || micromamba create --quiet -y -p "$work/dotnet" -c conda-forge dotnet-sdk=8
  export DOTNET_ROOT=$work/dotnet/lib/dotnet PATH=$work/dotnet/lib/dotnet:$PATH
fi
[[ $(uname -m) == x86_64 ]] || fail "the package is built on x86-64"
need_packages g++-mingw-w64-x86-64-posix
need_sources
need_reference
rm -rf "$work"/{native,source,fresh}
mkdir -p "$work"/{native/runtimes/{linux,win}-x64/native,native/licences,source,fresh} dist

# build_c_api RUNTIME CMAKE_OPTION...: with Highway and oneTBB compiled in.
build_c_api() {
  configure "$work/$1" -DCMAKE_BUILD_TYPE=Release -DSCAN39_{OPENCV,GSTREAMER}=OFF -DSCAN39_FETCH=ON \
    "${offline_sources[@]}" "${@:2}"
  cmake --build "$work/$1" --target scan39_c
}
# shellcheck disable=SC2016  # The loader fills it in.
build_c_api linux-x64 -DCMAKE_BUILD_WITH_INSTALL_RPATH=ON -DCMAKE_INSTALL_RPATH='$ORIGIN'
version=$(sed -n 's/^CMAKE_PROJECT_VERSION:STATIC=//p' "$work/linux-x64/CMakeCache.txt")
cp "$work"/linux-x64/lib/{libscan39-c.so,libscan39.so."${version%.*}"} "$work/native/runtimes/linux-x64/native"
build_c_api win-x64 --toolchain cmake/x86_64-w64-mingw32.cmake
cp "$work"/win-x64/bin/scan39{,-c}.dll "$work/native/runtimes/win-x64/native"
for library in libstdc++-6 libgcc_s_seh-1 libwinpthread-1; do
  cp "$(x86_64-w64-mingw32-g++-posix -print-file-name=$library.dll)" "$work/native/runtimes/win-x64/native"
done
x86_64-w64-mingw32-strip "$work"/native/runtimes/win-x64/native/*.dll
cp LICENSE "$work/native/licences/scan39-highway-onetbb.txt"
cp /usr/share/doc/mingw-w64-common/copyright "$work/native/licences/mingw-w64.txt"
cp /usr/share/doc/gcc-mingw-w64-base/copyright "$work/native/licences/gcc-runtime.txt"

# The SDK itself holds all that .NET Standard 2.1 needs, so nothing is downloaded.
cp bindings/csharp/*.{cs,csproj} "$work/source"
dotnet pack "$work/source" --verbosity quiet --source "$PWD/dist" --output dist --disable-build-servers \
  -p:Version="$version" -p:NativeFolder="$work/native"

checkout=$PWD
cd "$work/fresh"
dotnet new console --no-restore --name Fresh --output project >/dev/null
dotnet add project package Scan39 --version "$version" --no-restore >/dev/null
cp "$checkout/tests/windows/Tests.cs" project/Program.cs
dotnet build project --verbosity quiet --source "$checkout/dist" --output built --disable-build-servers -p:Nullable=disable
"$checkout/build/bin/scan39" make --unit px +A%U+B -o nul.png >/dev/null
ffmpeg -nostdin -v error -i nul.png -pix_fmt gray nul.pgm
dotnet built/Fresh.dll "$checkout/build/reference" "$checkout/tests/ports/demo_messages.txt" nul.pgm
echo "dist/Scan39.$version.nupkg"
