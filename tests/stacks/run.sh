#!/usr/bin/env bash
# Builds gyroflux with another MPI, PETSc and parallel HDF5, and runs the tests that use MPI.
#   tests/stacks/run.sh mpich|openmpi   the newest from conda-forge; this needs micromamba
#   tests/stacks/run.sh PREFIX          your own, all three under one prefix
# Further arguments go to CMake. It takes about ten minutes, and works in build-NAME.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh

if (($# < 1)); then
  sed -n '2,/^set/s/^# //p' "$0" >&2
  exit 2
fi
build_dir=$(realpath -m "$build_dir-$(basename "$1")")
prefix=$(realpath -m "$1")
if [[ $1 == mpich || $1 == openmpi ]]; then
  prefix=$build_dir/prefix
  [[ -d $prefix ]] || micromamba create --yes --quiet --prefix "$prefix" --override-channels \
    --channel conda-forge "$1" 'petsc=*=real*' "hdf5=*=mpi_$1_*"
fi

# The wrappers name the compiler that built them, which need not be here.
export MPICH_CC=cc MPICH_CXX=c++ OMPI_CC=cc OMPI_CXX=c++
configure -DGYROFLUX_TESTS=ON -DGYROFLUX_WERROR=ON -DPETSC_DIR="$prefix" -DHDF5_ROOT="$prefix" \
  -DMPI_C_COMPILER="$prefix/bin/mpicc" -DMPI_CXX_COMPILER="$prefix/bin/mpicxx" \
  -DMPIEXEC_EXECUTABLE="$prefix/bin/mpiexec" "${@:2}"
cmake --build "$build_dir" --parallel "$jobs" --target gyroflux {evolution,parallel,storage}_test
"$build_dir/gyroflux" --version
tests='^(evolution.*|parallel|storage|cli_(bulk|farm|faults|lost_folder|nothing_lost|plans|resume'
tests+='|run_folder|silent_ranks|stored_runs))$'
ctest --test-dir "$build_dir" --output-on-failure --no-tests=error --parallel "$jobs" -R "$tests"
