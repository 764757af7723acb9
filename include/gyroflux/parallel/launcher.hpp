#pragma once

namespace gyroflux {

/// This process's place among those that mpirun or srun started, read from the environment without
/// starting MPI. The default is a process that runs alone.
struct Launch {
  long rank = 0;
  long copies = 1;           ///< zero if the launcher does not say
  bool can_connect = false;  ///< the launcher offers MPI a connection

  bool is_alone() const { return copies == 1 && !can_connect; }
};

/// A process is alone if GYROFLUX_ALONE is 1, or if it only inherited a launcher's variables, from
/// the shell of `srun --pty` or from a script on one rank. GYROFLUX_ALONE=0 takes them as they are.
/// Throws InputError for any other value.
Launch read_launch();

/// Removes the variables through which MPI would look for a launcher. The user's settings stay.
void forget_launcher();

/// If this rank's parent is an mpirun, kills that unless it has ended within so many seconds. It
/// would wait for ever for a node that is cut off.
void end_mpirun_within(int seconds);

}  // namespace gyroflux
