#!/usr/bin/env bash
# A resolution study, whose grids are farmed out like any other cases.
#   jobscripts/submit convergence FILE
#SBATCH --job-name=gyroflux-convergence
#SBATCH --ntasks=16
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -e

# SLURM runs a copy of this script, but remembers where the original is.
: "${GYROFLUX_JOBSCRIPTS:=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/convergence\.sbatch.*|\1|p;T;q')}"
# shellcheck source=jobscripts/common.sh
source "$GYROFLUX_JOBSCRIPTS/common.sh"

run_and_requeue converge "$@"
