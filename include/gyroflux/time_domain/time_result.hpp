#pragma once

#include <span>
#include <string>

#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

/// What a finished case's runs amount to, whether or not any of them gave a value.
CaseResult time_result(const TimeCase& task, std::span<const RunRecord> runs);

/// `advice` on the frequency method, unless that would refuse the case.
const char* if_frequency_works(const TimeCase& task, const char* advice);

/// Why no finer grid was tried.
std::string why_ladder_ended(const TimeCase& task, std::span<const RunRecord> runs,
                             bool has_stalled);

/// Empty unless the user has fixed a grid that looks too coarse for three digits.
std::string coarse_grid_caution(const TimeCase& task);

}  // namespace gyroflux
