#!/usr/bin/env bash
# tools/lint.sh                     installs the linters and checks all code, but for the R code,
#                                   which tools/check-r-package.sh lints
# tools/lint.sh [-p BUILD] FILE...  checks the given files with the linters on PATH; clang-tidy
#                                   takes its flags from BUILD, a build that is not a unity build
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export PATH=$root/build/venv/bin:$PATH

failed=()
# check PATTERN COMMAND...: runs the command on those files that match, and carries on if it fails.
check() {
  local matching
  mapfile -t matching < <(printf '%s\n' "${files[@]}" | grep -E "$1")
  shift
  ((${#matching[@]})) || return 0
  echo "== $1: ${#matching[@]} files"
  "$@" "${matching[@]}" || failed+=("$1")
}

tidy() {
  printf '%s\0' "$@" | xargs -0 -n 1 -P "$jobs" clang-tidy --quiet -p "$build" 2>&1 |
    sed -E '/^[0-9]+ warnings? generated\.$/d'
}

# The R package has a build of its own, of which only the glue's unit is new to clang-tidy.
tidy_r_glue() {
  local glue=$root/build/lint-r
  CXX=clang++ cmake -S "$root/r/src" -B "$glue" -G Ninja -DCMAKE_BUILD_TYPE=None >/dev/null &&
    clang-tidy --quiet -p "$glue" --header-filter='/r/src/[^/]*$' \
      "$glue"/CMakeFiles/pottsbp_r.dir/Unity/*.cxx
}

# Each unit of a unity build holds many sources, whose headers are then parsed only once.
translation_units() {
  python3 -c 'import json, sys
print("\n".join(sorted({unit["file"] for unit in json.load(sys.stdin)})))' <"$build/compile_commands.json"
}

build=$root/build/lint
if [[ ${1:-} == -p ]]; then
  build=$2
  shift 2
fi
if (($#)); then
  jobs=1
  files=("$@")
  units=("$@")
else
  jobs=$(nproc)
  cd "$root"
  tools/install-dependencies.sh lint
  cmake --preset lint -B "$build" >/dev/null
  mapfile -t files < <(git ls-files --cached --others --exclude-standard)
  mapfile -t units < <(translation_units)
fi

check '\.[ch](pp)?$' clang-format --dry-run --Werror
check '\.pyi?$' ruff check --quiet
check '\.pyi?$' ruff format --check --quiet
check '\.sh$|\.ci/run$|r/(configure|cleanup)$' shellcheck
mapfile -t files < <(printf '%s\n' "${files[@]}" | grep -Ev '(^|/)tests/')
check '\.pyi?$' mypy --disallow-untyped-defs --ignore-missing-imports
files=("${units[@]}")
check '\.(c|cpp|cxx)$' tidy
if (($# == 0)); then
  echo "== clang-tidy: the R package"
  tidy_r_glue || failed+=(tidy_r_glue)
fi

if ((${#failed[@]})); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
