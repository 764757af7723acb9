#!/usr/bin/env bash
# Runs every job script under a private one-node SLURM, in a few minutes. It needs root, a built
# gyroflux and the packages below. Arguments go to pytest.
#   apt-get install slurmctld slurmd slurm-client slurm-wlm-basic-plugins munge iproute2
set -euo pipefail
cd "$(dirname "$0")"

if ((EUID != 0)); then
  echo "slurmd needs root: run this with sudo" >&2
  exit 2
fi
# In namespaces of their own the daemons have loopback only, and meet no SLURM of the machine's.
# The resolver gives SLURM no IPv4 address at all unless there is one besides 127.0.0.1.
set_up='ip link set lo up && ip address add 127.0.0.2/8 dev lo && hostname localhost'
export PYTHONPATH=$PWD:$PWD/../cli
exec unshare --net --uts bash -c "$set_up"' && exec "$@"' -- \
  "${GYROFLUX_PYTHON:-/usr/bin/python3}" -B -m pytest -v -p no:cacheprovider -p conftest -p jobs "$@"
