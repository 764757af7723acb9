#!/usr/bin/env bash
# Runs the tests across three hosts, which hosts.sh makes. It needs root and a built gyroflux.
# Arguments go to pytest: `-m short` is the set of CI, and `-m seeded` are the 50 random faults,
# which take half an hour and run only if asked for. Exit code 77 says that no hosts can be made.
# All but the short set need SLURM, whose packages hosts.sh names.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tools/scripts/common.sh

cannot() {
  echo "The tests across hosts are NOT run: $1." >&2
  exit 77
}

is_root || cannot "they need root"
install_missing "${host_packages[@]}"
unshare --net --uts --mount sh -c 'ip link add name one type bridge && ip link add type veth &&
  nft add table bridge t' || cannot "this system allows no namespaces, bridges or nftables"

export GYROFLUX_EXECUTABLE=${GYROFLUX_EXECUTABLE:-$(realpath "$build_dir/gyroflux")}
export PYTHONPATH=$PWD/tests/hosts:$PWD/tests/cli
exec "${GYROFLUX_PYTHON:-/usr/bin/python3}" -B -m pytest -v -p no:cacheprovider -p conftest \
  -p network tests/hosts "$@"
