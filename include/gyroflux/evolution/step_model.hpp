#pragma once

#include <mpi.h>

#include "gyroflux/evolution/rank_split.hpp"

// How long a step takes on this machine. It guides estimates and the size of groups, and no result.
namespace gyroflux {

/// What it costs to split a grid over one kind of link, in seconds.
struct LinkCosts {
  double neighbour = 0;  ///< per step
  double ghost = 0;      ///< per step
  double setup = 0;
};

/// What it costs ranks to work side by side.
struct RankCosts {
  double crowding = 1;  ///< how many times slower a core is when all are busy
  LinkCosts within_node{};
  LinkCosts between_nodes{};

  const LinkCosts& link(bool spans_nodes) const {
    return spans_nodes ? between_nodes : within_node;
  }
};

/// For a plan that has no ranks to time. Within a node they are about those of doc/performance.md.
/// Between nodes, a step's four exchanges each take 10 microseconds, at 2.5 GB/s.
inline constexpr RankCosts assumed_rank_costs{1, {2e-6, 7e-9, 1e-3}, {40e-6, 50e-9, 1e-2}};

/// Collective, under a PetscSession, on two ranks or more. It times small split grids for some tens
/// of milliseconds, first within each node and then across all, and the slowest link of each kind
/// counts. The result is on rank zero.
RankCosts measure_rank_costs(MPI_Comm comm);

/// The wall time of one RK4 step, without the crowding.
double step_seconds(const GridSpec& grid, bool is_kerr, RankSplit split = {1, 1},
                    const LinkCosts& link = {});

}  // namespace gyroflux
