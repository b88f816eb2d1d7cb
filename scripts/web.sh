#!/usr/bin/env bash
# Build the browser's module and its sample page into build-web/site: web [serve | speed]
source "$(dirname "$0")/common.sh"

[[ ${1:-} =~ ^(|serve|speed)$ ]] || fail "there is no '$1': use serve or speed"
need_packages cmake ninja-build clang-19 lld-19 libc++-19-dev-wasm32 libclang-rt-19-dev-wasm32 wasi-libc \
  node-typescript
need_sources
configure build-web --toolchain cmake/wasm32-wasi.cmake "${offline_sources[@]}" -DCMAKE_BUILD_TYPE=Release \
  -DBUILD_SHARED_LIBS=OFF -DSCAN39_{OPENCV,C,GSTREAMER,INSTALL}=OFF
cmake --build build-web --target scan39_web
/usr/bin/tsc --project bindings/web --outDir build-web/site/scan39
cp samples/web/* build-web/site
module=build-web/site/scan39/scan39.wasm
say "$module has $(wc -c <$module) bytes, and $(gzip -c $module | wc -c) with gzip"

case ${1:-} in
  serve)
    need_packages python3
    say "Open http://localhost:8039"
    python3 -m http.server --bind 127.0.0.1 --directory build-web/site 8039
    ;;
  speed)
    need_browser
    need_reference
    need_wheel
    need_python_packages build-web/venv --force-reinstall build-wheel/repaired/*.whl
    PYTHONPATH=tests with_only_loopback build-web/venv/bin/python bench/web_speed.py
    ;;
esac
