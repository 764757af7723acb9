#pragma once

#include <vector>

#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/parallel/rank_groups.hpp"

namespace gyroflux {

/// Groups of the size that the user gave or, failing that, of the size that should finish soonest
/// among those that fit in memory. Throws InputError if the cases do not fit.
RankGroups choose_groups(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                         const Parameters& parameters, const std::vector<RankHome>& homes);

}  // namespace gyroflux
