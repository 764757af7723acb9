#pragma once

#include <optional>
#include <vector>

#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/evolution/step_model.hpp"
#include "gyroflux/parallel/rank_groups.hpp"

namespace gyroflux {

/// The group size, at most `ranks`, that the model expects to finish soonest.
int choose_group_size(const std::vector<CaseEstimate>& cases, int ranks, const RankCosts& costs);

/// Whether groups are left to the program, and would pay if messages cost nothing. Only then are
/// the RankCosts worth measuring.
bool may_split_grids(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                     const Parameters& parameters, int ranks);

/// Groups of the size that the user gave or, failing that, of the size that should finish soonest
/// among those that fit in memory. `costs` are needed if may_split_grids. Throws InputError if the
/// cases do not fit.
RankGroups choose_groups(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                         const Parameters& parameters, const std::vector<RankHome>& homes,
                         const std::optional<RankCosts>& costs);

}  // namespace gyroflux
