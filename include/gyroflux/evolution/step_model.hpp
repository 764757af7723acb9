#pragma once

#include <mpi.h>

#include "gyroflux/evolution/rank_split.hpp"

// How long a step takes on this machine. It guides estimates and the size of groups, and no result.
namespace gyroflux {

/// What it costs ranks to work side by side. Times are in seconds.
struct RankCosts {
  double crowding = 1;   ///< how many times slower a core is when all are busy
  double neighbour = 0;  ///< per step
  double ghost = 0;      ///< per step
  double setup = 0;      ///< of a split grid
};

/// Collective, under a PetscSession, on two ranks or more. It times small split grids for some tens
/// of milliseconds, and the slowest link counts. The result is on rank zero.
RankCosts measure_rank_costs(MPI_Comm comm);

/// The wall time of one RK4 step, without the crowding.
double step_seconds(const GridSpec& grid, bool is_kerr, RankSplit split = {1, 1},
                    const RankCosts& costs = {});

}  // namespace gyroflux
