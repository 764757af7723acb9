#pragma once

#include <span>

#include "gyroflux/campaign/run_record.hpp"
#include "gyroflux/campaign/time_case.hpp"

namespace gyroflux {

/// The fluxes, errors and status that a finished case's runs amount to.
CaseResult time_result(const TimeCase& task, std::span<const RunRecord> runs);

}  // namespace gyroflux
