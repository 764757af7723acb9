#pragma once

#include <string>
#include <vector>

#include "gyroflux/campaign/workload.hpp"
#include "gyroflux/time_domain/time_case.hpp"

// What a user should hear before the time is spent.
namespace gyroflux {

/// A sentence if the case would take five minutes or more, and otherwise nothing.
std::string cost_warning(const Catalog& catalog, CaseId id, const CaseEstimate& estimate);

/// Says that the case has begun a further grid, unless that will be over in a moment.
void note_further_grid(const std::string& name, const FurtherGrid& further);

/// Prints the first few of them for the plan, and counts the rest.
void warn_of_costs(const Catalog& catalog, const std::vector<PlannedCase>& plan);

/// The same for the sums over all m that are expected to be given up.
void warn_of_sums(const Catalog& catalog, const std::vector<PlannedCase>& plan);

}  // namespace gyroflux
