#!/usr/bin/env bash
# Installs what is missing, builds the executable, runs parfiles/quickstart.yaml on two ranks and
# prints its fluxes beside the paper's. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/scripts/common.sh

install_missing "${build_packages[@]}"
configure "$@" >&2
cmake --build "$build_dir" --target gyroflux --parallel "$jobs" >&2

launch=(mpirun -n 2)
if [[ $(mpirun --version 2>&1) =~ Open\ ?(MPI|RTE) ]]; then
  launch+=(--oversubscribe)
  if is_root; then launch+=(--allow-run-as-root); fi
fi
rows=$("${launch[@]}" "$build_dir/gyroflux" run parfiles/quickstart.yaml --format csv)

echo
LC_ALL=C awk -f tools/scripts/beside_paper.awk tests/data/paper_fluxes.csv - <<<"$rows"
cat <<END

flux_hat is the flux at infinity over its leading post-Newtonian term. The paper (arXiv:1609.00356)
prints three decimals, and its values lie up to 1.3% below the converged ones.
The results are in $PWD/out/quickstart. Read on in doc/getting-started.md.
END
