#pragma once

#include <string>
#include <vector>

#include "gyroflux/results/catalog.hpp"
#include "gyroflux/time_domain/time_case.hpp"

namespace gyroflux {

TimeCase task_of(const Catalog& catalog, CaseId id);

/// For either method. The frequency domain has only `core_seconds`.
CaseEstimate estimate_case(const Catalog& catalog, CaseId id);

/// A sentence for the user if the case would take five minutes or more, and otherwise nothing.
std::string cost_warning(const Catalog& catalog, CaseId id);

struct PlannedCase {
  CaseId id;
  CaseEstimate estimate;
  /// False for an m that `all` is expected to reach, but has not asked for yet.
  bool is_due = true;
};

/// The work that is left, in the order of the rows. That is each case without a result, each that
/// missed its tolerance on a smaller budget, and with `retry` every one that is not ok and had no
/// larger one.
std::vector<PlannedCase> plan_work(const Catalog& catalog, bool retry);

double total_core_seconds(const std::vector<PlannedCase>& plan);

/// Throws InputError if a case's grid does not suit its orbit or its ranks.
void check_work(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                const Parameters& parameters);

}  // namespace gyroflux
