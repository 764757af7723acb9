#!/usr/bin/env bash
# Installs what is missing, builds the executable, and regenerates the tables and figures of
# arXiv:1609.00356. Arguments go to `gyroflux-py paper`; see doc/paper.md.
set -euo pipefail
caller=$PWD
cd "$(dirname "$0")/.."
source tools/scripts/common.sh

install_missing "${build_packages[@]}" python3 python3-h5py python3-numpy python3-matplotlib

# A distribution's modules serve its own interpreter, which need not be the first on PATH.
python=
for candidate in python3 /usr/bin/python3; do
  if "$candidate" -c 'import h5py, matplotlib, numpy' 2>/dev/null; then
    python=$candidate
    break
  fi
done
if [[ -z $python ]]; then
  echo "No python3 imports h5py, NumPy and Matplotlib; see doc/python.md." >&2
  exit 1
fi

# shellcheck disable=SC2119
configure >&2
cmake --build "$build_dir" --target gyroflux --parallel "$jobs" >&2

if [[ -z ${GYROFLUX_MPIRUN:-} && $(mpirun --version 2>&1) =~ Open\ ?(MPI|RTE) ]]; then
  export GYROFLUX_MPIRUN="mpirun --oversubscribe"
  if is_root; then GYROFLUX_MPIRUN+=" --allow-run-as-root"; fi
fi
GYROFLUX_EXECUTABLE=$(realpath "$build_dir/gyroflux")
export GYROFLUX_EXECUTABLE PYTHONPATH=$PWD/tools/python${PYTHONPATH:+:$PYTHONPATH}
cd "$caller"
exec "$python" -m gyroflux paper "$@"
