#!/usr/bin/env bash
# Large grids: all tasks share one case at a time.
#   jobscripts/submit large_run FILE
#SBATCH --job-name=gyroflux-large-run
#SBATCH --ntasks=128
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -e

# SLURM runs a copy of this script, but remembers where the original is.
: "${GYROFLUX_JOBSCRIPTS:=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/large_run\.sbatch.*|\1|p;T;q')}"
# shellcheck source=jobscripts/common.sh
source "$GYROFLUX_JOBSCRIPTS/common.sh"

run_and_requeue run --set "parallel.ranks_per_case=$SLURM_NTASKS" "$@"
