#pragma once

#include <optional>
#include <vector>

#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/evolution/step_model.hpp"
#include "gyroflux/parallel/rank_groups.hpp"

namespace gyroflux {

/// The estimates of the time-domain cases among these, with each run of a piece as a case.
std::vector<CaseEstimate> time_domain_estimates(const Catalog& catalog,
                                                const std::vector<PlannedCase>& plan);

/// The wall time that the model expects when these groups take the cases, longest first.
double campaign_seconds(const std::vector<CaseEstimate>& cases, const RankGroups& groups,
                        const RankCosts& costs, RankSplit given_split = {});

/// The groups that the model expects to finish soonest.
GroupRule quickest_groups(const std::vector<CaseEstimate>& cases,
                          const std::vector<RankHome>& homes, const RankCosts& costs);

/// Whether groups are left to the program, and would pay if messages cost nothing. Only then are
/// the RankCosts worth measuring.
bool may_split_grids(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                     const Parameters& parameters, const std::vector<RankHome>& homes);

/// Groups of the size that the user gave or, failing that, of the size that should finish soonest
/// among those that fit in memory. `costs` are needed if may_split_grids. Throws InputError if the
/// cases do not fit.
GroupRule choose_groups(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                        const Parameters& parameters, const std::vector<RankHome>& homes,
                        const std::optional<RankCosts>& costs);

}  // namespace gyroflux
