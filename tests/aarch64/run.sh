#!/usr/bin/env bash
# Cross-compiles the library and the kernel for aarch64, and runs their tests under qemu. It needs
# Debian or Ubuntu. Arguments go to GoogleTest.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh
build_dir+=-aarch64

install_missing cmake ninja-build g++-aarch64-linux-gnu qemu-user googletest libeigen3-dev \
  libboost-dev
cmake -S tests/aarch64 -B "$build_dir" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++
cmake --build "$build_dir" --parallel "$jobs"
qemu-aarch64 "$build_dir/all_tests" "$@"
