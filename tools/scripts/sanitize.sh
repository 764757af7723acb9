#!/usr/bin/env bash
# Builds everything with Clang, with warnings as errors, and runs the unit tests under the address
# and undefined-behaviour sanitizers. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh
build_dir+=-clang

install_missing "${build_packages[@]}" "${test_packages[@]}" "${sanitizer_packages[@]}"
CC=clang CXX=clang++ configure -DGYROFLUX_TESTS=ON -DGYROFLUX_WERROR=ON -DGYROFLUX_SANITIZE=ON \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG= "$@"
cmake --build "$build_dir" --parallel "$jobs"
UBSAN_OPTIONS=print_stacktrace=1 ctest --test-dir "$build_dir" --output-on-failure \
  --no-tests=error --parallel "$jobs" --label-regex unit
