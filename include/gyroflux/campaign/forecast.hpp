#pragma once

#include <optional>
#include <vector>

#include "gyroflux/campaign/group_choice.hpp"

// What --check can say of a plan on many ranks.
namespace gyroflux {

/// The ranks of a job to come.
struct PlannedRanks {
  std::vector<RankHome> homes;
  RankCosts costs = assumed_rank_costs;
  bool is_measured = false;
};

/// `ranks` in even shares on `nodes`, whose memory is not known.
PlannedRanks assumed_ranks(int ranks, int nodes);

/// Collective. The ranks of this job; their links are timed if `has_grids`.
PlannedRanks measured_ranks(World& world, bool has_grids);

/// Prints the wall time, what it rests on, and how many ranks the work can use. Throws InputError
/// if the grids do not fit on these ranks.
void note_forecast(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                   const Parameters& parameters, const PlannedRanks& ranks);

}  // namespace gyroflux
