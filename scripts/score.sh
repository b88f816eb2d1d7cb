#!/usr/bin/env bash
# Count right and wrong values in a folder of labelled pictures: score FOLDER [--least N] [--peers]
caller=$PWD
source "$(dirname "$0")/common.sh"

project=$PWD
python=python3
need_packages "${program_packages[@]}" python3
if [[ " $* " == *" --peers "* ]]; then
  need_packages libzbar0
  need_python_packages build-compare/venv --upgrade zxing-cpp pyzbar pillow numpy
  python=$project/build-compare/venv/bin/python
fi
configure build -DCMAKE_BUILD_TYPE=Release >&2
cmake --build build --target scan39_cli >&2
cd "$caller"
exec "$python" -B "$project/bench/score.py" --program "$project/build/bin/scan39" "$@"
