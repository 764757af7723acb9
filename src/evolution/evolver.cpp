#include "gyroflux/evolution/evolver.hpp"

#include "gyroflux/evolution/kernel_speed.hpp"
#include "gyroflux/evolution/petsc_session.hpp"

namespace gyroflux {
namespace {

Instructions common_instructions(MPI_Comm comm, const Grid& grid, RankSplit split,
                                 const Tuning& tuning) {
  const int columns = (grid.ntheta + split.theta - 1) / split.theta;
  int set = static_cast<int>(tuning.instructions
                                 ? *tuning.instructions
                                 : fastest_instructions(grid.order, grid.slicing.a != 0, columns));
  MPI_Allreduce(MPI_IN_PLACE, &set, 1, MPI_INT, MPI_MIN, comm);
  return static_cast<Instructions>(set);
}

}  // namespace

Evolver::Evolver(MPI_Comm comm, const Grid& grid, RankSplit split, int m, double frame_frequency,
                 const Tuning& tuning)
    : instructions_(common_instructions(comm, grid, split, tuning)),
      decomposition_(comm, grid, split, tile_columns(instructions_)),
      stepper_(grid, decomposition_.block(), m, frame_frequency, instructions_, tuning.caches) {}

void Evolver::step(double tau, double dt, const Source& source) {
  BlockStepper::SourceValues values;
  if (source) values = {source(tau), source(tau + dt / 2), source(tau + dt)};
  for (int stage = 0; stage < rk4_stages; ++stage) {
    decomposition_.begin_exchange(stepper_.input_of(stage));
    {
      const PhaseTimer timer(Phase::Kernel);
      stepper_.begin_stage(stage, dt, values);
    }
    decomposition_.end_exchange(stepper_.input_of(stage));
    const PhaseTimer timer(Phase::Kernel);
    stepper_.end_stage(stage, dt, values);
  }
}

}  // namespace gyroflux
