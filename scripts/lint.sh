#!/usr/bin/env bash
# Run the linters, or those named: lint [format] [shell] [python] [tidy [FILE...]]
source "$(dirname "$0")/common.sh"

tools=build-lint/venv

# The project's files whose names match a pattern, also where there is no git.
files() {
  find . \( -name '.git' -o -name '.*cache' -o -path './build*' -o -path ./dist -o -name '*venv' \) -prune \
    -o -type f -name "$1" -printf '%P\n' | sort
}

need_python_tools() { need_python_packages "$tools" -r scripts/lint-requirements.txt; }

lint_format() {
  need_packages clang-format
  { files '*.[ch]pp' && files '*.[ch]'; } | xargs clang-format --dry-run --Werror
}

lint_shell() {
  need_packages shellcheck
  files '*.sh' | xargs shellcheck --external-sources --source-path=SCRIPTDIR dev .ci/run
}

lint_python() {
  need_python_tools
  "$tools/bin/ruff" check
  "$tools/bin/ruff" format --check --quiet
  files '*.py' | { grep -v '^tests/' || true; } | xargs --no-run-if-empty "$tools/bin/mypy"
}

lint_tidy() {
  need_packages "${test_packages[@]}" "${bench_packages[@]}" "${gstreamer_packages[@]}" \
    libclang-rt-dev python3-dev
  need_python_tools
  configure build-lint -DCMAKE_BUILD_TYPE=Release -DSCAN39_TESTS=ON -DSCAN39_BENCH=ON \
    -DSCAN39_FUZZ=ON >/dev/null
  # pip builds the Python module, and a cross compiler the browser's, so the compile commands lack their headers.
  local nanobind python
  nanobind=$("$tools/bin/python" -m nanobind --include_dir)
  python=$("$tools/bin/python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
  # The wheel of clang-tidy has no libFuzzer headers, finds a deprecated call inside libstdc++ 12, and does not
  # know all of GCC's flags.
  local runtime=(/usr/lib/llvm-*/lib/clang/*/include/fuzzer)
  if (($# > 0)); then printf '%s\n' "$@"; else files '*.cpp'; fi |
    xargs -P "$CMAKE_BUILD_PARALLEL_LEVEL" -n 1 "$tools/bin/clang-tidy" -p build-lint --quiet \
      --extra-arg=-idirafter"${runtime[0]%/fuzzer}" --extra-arg=-Wno-deprecated-declarations \
      --extra-arg=-Wno-ignored-optimization-argument \
      --extra-arg=-isystem"$nanobind" --extra-arg=-isystem"$python" --extra-arg=-I"$PWD/sdk/src" 2>&1 |
    { grep -vE '^[0-9]+ warnings? generated' || true; }
}

(($# > 0)) || set -- format shell python tidy
while (($# > 0)); do
  say "Linting: $1"
  case $1 in
    format | shell | python) "lint_$1" ;;
    tidy)
      lint_tidy "${@:2}"
      break
      ;;
    *) fail "there is no linter '$1': use format, shell, python or tidy" ;;
  esac
  shift
done
say "The linters found nothing"
