#!/usr/bin/env bash
# Gathers the shards of an array into one catalog, and lists what is missing. `submit array`
# queues it by itself.
#   jobscripts/submit merge FILE
#SBATCH --job-name=gyroflux-merge
#SBATCH --ntasks=1
#SBATCH --time=00:30:00
#SBATCH --time-min=5
#SBATCH --open-mode=append
set -e

# SLURM runs a copy of this script, but remembers where the original is.
: "${GYROFLUX_JOBSCRIPTS:=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/merge\.sbatch.*|\1|p;T;q')}"
# shellcheck source=jobscripts/common.sh
source "$GYROFLUX_JOBSCRIPTS/common.sh"

GYROFLUX_ALONE=1 "$gyroflux" merge "$@"
