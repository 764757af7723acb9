#pragma once

#include <string>
#include <vector>

#include "gyroflux/catalog/catalog.hpp"
#include "gyroflux/time_domain/time_estimate.hpp"

namespace gyroflux {

/// For either method. The frequency domain has only `core_seconds`.
CaseEstimate estimate_case(const Catalog& catalog, CaseId id);

struct PlannedCase {
  CaseId id;
  CaseEstimate estimate;
  /// False for an m that `all` is expected to reach, but has not asked for yet.
  bool is_due = true;
  bool sum_may_fall_short = false;  ///< set on the first case of a sum over all m
};

/// The work that is left, in the order of the rows. That is each case without a result, each that
/// missed its tolerance on a smaller budget, and with `retry` every one that is not ok and had no
/// larger one, or lacks bulk that is now wanted.
std::vector<PlannedCase> plan_work(const Catalog& catalog, bool retry,
                                   const Interruption& interruption = {});

/// Takes the work that the folder's checkpoints hold out of the plan's estimates.
void discount_checkpoints(std::vector<PlannedCase>& plan, const Catalog& catalog,
                          const FilePath& folder);

/// Corrects the estimates of a frequency-domain plan, by timing a few of its cases on this machine.
/// That takes up to a few seconds.
void time_frequency_work(std::vector<PlannedCase>& plan, const Catalog& catalog);

double total_core_seconds(const std::vector<PlannedCase>& plan);

/// Throws InputError if a case's grid does not suit its orbit or its ranks.
void check_work(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                const Parameters& parameters);

}  // namespace gyroflux
