# shellcheck shell=bash
# What the job scripts share. They set GYROFLUX_JOBSCRIPTS to this folder first.

# shellcheck source=jobscripts/site.sh
source "${GYROFLUX_SITE:-$GYROFLUX_JOBSCRIPTS/site.sh}"

readonly stopped_code=75
readonly killed_by_usr1_code=138

# A bare job number may stand for a whole array.
this_job() {
  if [[ -n ${SLURM_ARRAY_JOB_ID:-} ]]; then
    echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  else
    echo "$SLURM_JOB_ID"
  fi
}

# Empty if the controller does not answer.
job_field() { squeue --noheader --jobs="$(this_job)" --format="$1" || true; }

# run_and_requeue COMMAND FILE [OPTION]...
# Runs gyroflux on all tasks. If it stops with its work saved, the job goes back into the queue.
run_and_requeue() {
  local command=$1 code=0 cancelled=false time_left budget=()
  shift

  # The time that is left backs up the warning signal, which SLURM does not guarantee.
  time_left=$(job_field %L)
  [[ $time_left =~ ^[0-9:-]+$ ]] && budget=(--set "output.walltime=$time_left")

  # On scancel or preemption the ranks get TERM too. Wait for their checkpoint, and leave it to
  # SLURM whether the job returns.
  trap 'cancelled=true' TERM
  trap : USR1
  "${launcher[@]}" "$gyroflux" "$command" ${budget[@]+"${budget[@]}"} "$@" || code=$?

  if $cancelled || [[ $(job_field %T) =~ COMPLETING|CANCELLED ]]; then return "$code"; fi

  # USR1 kills a rank that is still starting, when there is nothing to save yet.
  if ((code != stopped_code && code != killed_by_usr1_code)); then
    return "$code"
  fi
  if ((${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
    echo "not requeued, after $most_requeues times; submit the job again to resume" >&2
  elif scontrol requeue "$(this_job)"; then
    echo "requeued job $(this_job)" >&2
  else
    echo "this cluster refused to requeue the job; submit it again to resume" >&2
  fi
  return "$stopped_code"
}
