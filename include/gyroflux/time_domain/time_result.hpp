#pragma once

#include <span>

#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

/// The fluxes, errors and status that a finished case's runs amount to.
CaseResult time_result(const TimeCase& task, std::span<const RunRecord> runs);

}  // namespace gyroflux
