# shellcheck shell=bash disable=SC2034
# Everything that differs between clusters. Edit this file, or a copy that GYROFLUX_SITE names.

# Make the libraries that gyroflux was built with available, for example:
#   module load gcc openmpi petsc hdf5-parallel
# A job with --export=NONE may first need `source /etc/profile`.

# The executable: the one built or installed beside these scripts, or else the one on the PATH.
gyroflux=$GYROFLUX_JOBSCRIPTS/../build/gyroflux
[[ -x $gyroflux ]] || gyroflux=${GYROFLUX_JOBSCRIPTS%/share/gyroflux/jobscripts}/bin/gyroflux
[[ -x $gyroflux ]] || gyroflux=gyroflux

# Added by `submit` to every sbatch command, for example (--account=physics --partition=compute).
sbatch_options=()

# What starts the ranks; `srun --mpi=list` shows the types. If a rank dies, --wait ends the others.
# --kill-on-bad-exit would do so too, but could also turn the exit code 75 into that of a kill.
# The MPI library's own launcher works too: launcher=(mpirun).
launcher=(srun --mpi=pmix --wait=10 --kill-on-bad-exit=0)

# A job that has been requeued this often is left stopped. Submitting it again resumes it.
most_requeues=100
