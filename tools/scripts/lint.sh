#!/usr/bin/env bash
# Runs the linters that are named, or all: layers, format, shell, flake8, mypy and tidy. The last
# needs a configured build folder.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh

# Our files that pass the tests of `find` in the arguments, each ended by a zero byte.
sources() {
  find . -type d \( -name 'build*' -o -name out -o -name '.?*' ! -name .ci -o -name '*.egg-info' \
    -o -exec test -f '{}/pyvenv.cfg' \; -o -exec test -f '{}/CMakeCache.txt' \; \) -prune \
    -o -type f \( "$@" \) -print0 | sort -z
}

lint_layers() { python3 tools/scripts/check_layers.py; }

lint_format() {
  sources -name '*.cpp' -o -name '*.hpp' | xargs -0 -P "$jobs" -n 40 clang-format --dry-run --Werror
}

lint_shell() {
  sources -name '*.sh' -o -size +0 -exec awk '{ exit !/^#!.*[ \/](ba)?sh( |$)/ }' '{}' \; |
    xargs -0 -P "$jobs" -n 8 shellcheck --external-sources
}

lint_flake8() { sources -name '*.py' | xargs -0 flake8 --jobs "$jobs"; }

lint_mypy() {
  sources -path './tools/*.py' |
    xargs -0 --no-run-if-empty mypy --disallow-untyped-defs --disallow-incomplete-defs \
      --warn-redundant-casts --ignore-missing-imports --cache-dir "$build_dir/mypy"
}

lint_tidy() {
  sources -name '*.cpp' |
    xargs -0 -P "$jobs" -n 1 clang-tidy --quiet -p "$build_dir" \
      --extra-arg=-Wno-unknown-warning-option 2> >(grep -v 'warnings\? generated\.$' >&2)
}

(($# > 0)) || set -- layers format shell flake8 mypy tidy
failed=()
for linter in "$@"; do
  echo "Linting: $linter"
  "lint_$linter" || failed+=("$linter")
done
if ((${#failed[@]} > 0)); then
  echo "Failed linters: ${failed[*]}" >&2
  exit 1
fi
echo "All linters passed."
