#!/usr/bin/env bash
# Many cases as an array of small jobs, one shard each. merge.sbatch gathers them.
#   jobscripts/submit array FILE --array=0-31
#SBATCH --job-name=gyroflux-array
#SBATCH --array=0-15
#SBATCH --ntasks=4
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -e

# SLURM runs a copy of this script, but remembers where the original is.
: "${GYROFLUX_JOBSCRIPTS:=$(scontrol show job "$SLURM_JOB_ID" | sed -n 's|^ *Command=\(.*\)/array\.sbatch.*|\1|p;T;q')}"
# shellcheck source=jobscripts/common.sh
source "$GYROFLUX_JOBSCRIPTS/common.sh"

if ((SLURM_ARRAY_TASK_MIN != 0 || SLURM_ARRAY_TASK_MAX + 1 != SLURM_ARRAY_TASK_COUNT)); then
  echo "--array must run from 0 without gaps; a shard that is finished ends at once" >&2
  exit 2
fi
run_and_requeue run --quiet --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" "$@"
