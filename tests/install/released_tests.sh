#!/usr/bin/env bash
# Runs the tests of an earlier release, unedited, against this checkout: its unit tests of the library
# against the installed headers, and its Python tests. It needs a complete build and git's history.
#   tests/install/released_tests.sh [COMMIT]     by default that of release 1.1
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh
checkout=$PWD
build=$(realpath "$build_dir")
work=$build/released
rm -rf "$work" && mkdir -p "$work/old"
git archive "${1:-52475ba}" tests | tar -x -C "$work/old"
# Those tests find their data, the package and the manual beside their own folder.
for name in tools doc src include parfiles README.md LICENSE CITATION.cff CMakeLists.txt; do
  cp -r "$checkout/$name" "$work/old"
done
cmake --install "$build" --prefix "$work/prefix" --component library >/dev/null

cmake -S tests/install/released_tests -B "$work/build" --log-level=WARNING \
  -DCMAKE_PREFIX_PATH="$work/prefix" -DTESTS="$work/old/tests"
cmake --build "$work/build" --parallel "$jobs"
# The tests that are left out expect a refusal of what is now computed, or the very same columns
# and source folders.
"$work/build/released_tests" --gtest_brief=1 \
  --gtest_filter=-ModeSolver.RefusesWhatIsOutsideItsRange:BoundSolver.RefusesWhatIsOutOfRange:BoundOrbit.SaysWhyThereIsNone

GYROFLUX_EXECUTABLE=$build/gyroflux "${GYROFLUX_PYTHON:-/usr/bin/python3}" -B -m pytest -q \
  -p no:cacheprovider "$work/old/tests/python" \
  -k 'not (every_release_give_the_rows_of_export and catalog-orbit) and not archive_has_every_header'
