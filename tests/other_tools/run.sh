#!/usr/bin/env bash
# Tests gyroflux with sxs, LALSuite, PyCBC and FastEMRIWaveforms, which it installs from PyPI into a
# virtual environment in the build folder. It needs the build of tools/test.sh, and a network.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh

environment=${GYROFLUX_OTHER_TOOLS:-$build_dir/other_tools}
if [[ ! -x $environment/bin/python ]]; then
  # The module serves the Python that it was built for.
  "$(sed -n 's/^GYROFLUX_PYTHON:FILEPATH=//p' "$build_dir/CMakeCache.txt")" -m venv "$environment"
fi
"$environment/bin/pip" install --quiet pytest h5py matplotlib sxs lalsuite pycbc fastemriwaveforms
GYROFLUX_EXECUTABLE=$build_dir/gyroflux "$environment/bin/python" -B -m pytest -p no:cacheprovider \
  -s tests/other_tools "$@"
