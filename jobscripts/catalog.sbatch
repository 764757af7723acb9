#!/usr/bin/env bash
# Many cases, farmed out to groups of tasks.
#   jobscripts/submit catalog FILE
#SBATCH --job-name=gyroflux-catalog
#SBATCH --ntasks=64
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -e

# SLURM runs a copy of this script, but remembers where the original is.
: "${GYROFLUX_JOBSCRIPTS:=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/catalog\.sbatch.*|\1|p;T;q')}"
# shellcheck source=jobscripts/common.sh
source "$GYROFLUX_JOBSCRIPTS/common.sh"

run_and_requeue run --quiet "$@"
