# shellcheck shell=bash
# What the job scripts share. They set GYROFLUX_JOBSCRIPTS to this folder first.

# `submit` names the site's file in an argument, since --export can keep any variable from the job.
if [[ ${1:-} == --site=* ]]; then
  GYROFLUX_SITE=${1#--site=}
  shift
fi
# shellcheck source=jobscripts/site.sh
source "${GYROFLUX_SITE:-$GYROFLUX_JOBSCRIPTS/site.sh}"

readonly stopped_code=75
readonly killed_by_usr1_code=138
readonly stop_signals=(USR1 USR2 HUP INT XCPU)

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

# Plain sbatch keeps a script's --ntasks beside --nodes and --ntasks-per-node.
mention_idle_tasks() {
  local room=$((${SLURM_JOB_NUM_NODES:-0} * ${SLURM_NTASKS_PER_NODE:-0}))
  if ((room > ${SLURM_NTASKS:-room})); then
    echo "the job has $SLURM_NTASKS tasks, from --ntasks, though its nodes could take $room" >&2
  fi
}

# SLURM signals job steps only, and the ranks of mpirun may be in none. This step waits until its
# input closes, and hands a signal on to the script.
listen_for_signals() {
  local listener="trap 'echo stop; exit 0' TERM ${stop_signals[*]}; read -r _; exit 0" heard
  heard=$(SLURM_OVERLAP=1 srun --quiet --mpi=none --job-name=gyroflux-signals --nodes=1 \
    --ntasks=1 --ntasks-per-node=1 bash -c "$listener") || true
  if [[ $heard == *stop ]]; then kill -USR1 $$; fi
}

# With a host cut off, the launcher may outlive its ranks, or give the code of one that it killed.
# A rank that has given up on the others makes the file GYROFLUX_STOP_FILE.
# end_after_stop PID
end_after_stop() {
  trap '' "${stop_signals[@]}"
  local seconds=0
  while kill -0 "$1" 2>/dev/null; do
    if [[ -e $GYROFLUX_STOP_FILE ]] && ((++seconds > 5)); then kill -KILL "$1"; fi
    sleep 1
  done
}

# launch ARGUMENT...
# Runs gyroflux on all tasks, and sets `code`, and `cancelled` if the script got TERM.
launch() {
  local launched interrupted=true by_srun=false shield=()
  [[ ${launcher[0]##*/} == srun ]] && by_srun=true
  # The ranks need what site.sh has loaded, which --export=NONE would keep from them.
  export SLURM_EXPORT_ENV=ALL
  unset GYROFLUX_ALONE
  export GYROFLUX_STOP_FILE=$PWD/.gyroflux-stopped-$SLURM_JOB_ID-${SLURM_RESTART_COUNT:-0}

  # On the TERM of scancel, mpirun would kill its ranks before they have saved.
  if ! $by_srun && type -P "${launcher[0]}" >/dev/null && env --block-signal true 2>/dev/null; then
    shield=(env --block-signal=TERM)
  fi
  ${shield[@]+"${shield[@]}"} "${launcher[@]}" "$gyroflux" "$@" &
  launched=$!
  end_after_stop "$launched" >/dev/null 2>&1 &
  # USR1 is the one signal that srun and every mpirun hand on to their ranks.
  # shellcheck disable=SC2317
  stop_ranks() { kill -USR1 "$launched" 2>/dev/null || true; }
  trap 'interrupted=true; stop_ranks' "${stop_signals[@]}"
  # On scancel or preemption the ranks get TERM too. Wait for their checkpoint, and leave it to
  # SLURM whether the job returns.
  trap 'interrupted=true cancelled=true; [[ $(job_field %T) != RUNNING ]] || stop_ranks' TERM
  if ! $by_srun; then exec 9> >(listen_for_signals); fi

  # A signal ends `wait`, but not the launcher.
  while $interrupted; do
    interrupted=false code=0
    wait "$launched" || code=$?
  done
  exec 9>&-
  if rm "$GYROFLUX_STOP_FILE" 2>/dev/null; then code=$stopped_code; fi
}

# run_and_requeue COMMAND FILE [OPTION]...
# If gyroflux stops with its work saved, the job goes back into the queue.
run_and_requeue() {
  local command=$1 code=0 cancelled=false time_left budget=() job
  shift
  # Found now, since the TERM of a requeue would end the subshell that finds it.
  job=$(this_job)
  mention_idle_tasks

  # The time that is left backs up the warning signal, which SLURM does not guarantee.
  time_left=$(job_field %L)
  [[ $time_left =~ ^[0-9:-]+$ ]] && budget=(--set "output.walltime=$time_left")
  launch "$command" ${budget[@]+"${budget[@]}"} "$@"

  if $cancelled || [[ $(job_field %T) =~ COMPLETING|CANCELLED ]]; then return "$code"; fi

  # USR1 kills a rank that is still starting, when there is nothing to save yet.
  if ((code != stopped_code && code != killed_by_usr1_code)); then
    return "$code"
  fi
  if ((${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
    echo "not requeued, after $most_requeues times; submit the job again to resume" >&2
  elif scontrol requeue "$job"; then
    echo "requeued job $job" >&2
  else
    echo "this cluster refused to requeue the job; submit it again to resume" >&2
  fi
  return "$stopped_code"
}
