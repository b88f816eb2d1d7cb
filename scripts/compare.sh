#!/usr/bin/env bash
# Time scan39 beside zxing-cpp from PyPI, as stills and as streams: compare [FOLDER...] [--only KIND] [--filmed N]
folders=()
while (($# > 0)) && [[ $1 != -* ]]; do
  folders+=("$(realpath -e "$1")") || exit 2
  shift
done
source "$(dirname "$0")/common.sh"

need_packages "${core_packages[@]}" python3-dev
use_ccache "$PWD"
need_python_packages build-compare/venv --upgrade zxing-cpp pillow .
if ((${#folders[@]} == 0)); then
  folders=(build-compare/1080p build-compare/720p)
  rm -rf "${folders[@]}"
  ./dev bench families --count 30 --size 1920 1080 --save "${folders[0]}" --only plain defocused foreign >/dev/null
  ./dev bench families --count 30 --size 1280 720 --save "${folders[1]}" >/dev/null
fi
exec build-compare/venv/bin/python -B bench/compare.py "${folders[@]}" "$@"
