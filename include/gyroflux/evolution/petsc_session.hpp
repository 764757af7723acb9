#pragma once

namespace gyroflux {

/// Keeps PETSc started. Construct it on every rank, after MPI. With `profile`, the time spent in
/// each phase goes to standard error at the end. PETSC_OPTIONS and .petscrc are not read.
class PetscSession {
 public:
  explicit PetscSession(bool profile);
  ~PetscSession();
  PetscSession(const PetscSession&) = delete;
  PetscSession& operator=(const PetscSession&) = delete;

 private:
  bool profile_;
};

enum class Phase { Setup, Kernel, GhostExchange, Extraction, Output };

/// Counts its lifetime toward a phase in PETSc's log.
class PhaseTimer {
 public:
  explicit PhaseTimer(Phase phase);
  ~PhaseTimer();
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;

 private:
  Phase phase_;
};

/// Throws std::runtime_error if a PETSc call returned an error.
void check_petsc(int error_code);

}  // namespace gyroflux
