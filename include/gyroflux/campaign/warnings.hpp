#pragma once

#include <string>
#include <vector>

#include "gyroflux/campaign/workload.hpp"

// What a user should hear before the time is spent.
namespace gyroflux {

/// A sentence if the case would take five minutes or more, and otherwise nothing.
std::string cost_warning(const Catalog& catalog, CaseId id, const CaseEstimate& estimate);

/// Prints the first few of them for the plan, and counts the rest.
void warn_of_costs(const Catalog& catalog, const std::vector<PlannedCase>& plan);

/// The same for the sums over all m that are expected to be given up.
void warn_of_sums(const Catalog& catalog, const std::vector<PlannedCase>& plan);

}  // namespace gyroflux
