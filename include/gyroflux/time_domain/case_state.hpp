#pragma once

#include <optional>
#include <vector>

#include "gyroflux/time_domain/orbit_run.hpp"
#include "gyroflux/time_domain/run_record.hpp"
#include "gyroflux/time_domain/time_case.hpp"

namespace gyroflux {

/// All of an unfinished case but its field.
struct CaseState {
  double seconds = 0;
  std::vector<RunRecord> finished;
  RunPlan plan;
  Schedule schedule;
  std::int64_t step = 0;
  Samples samples;
};

/// The `state` of a checkpoint. Its order is part of the checkpoint format.
std::vector<double> pack(const TimeCase& task, const CaseState& state);

/// Nothing if the numbers were packed for another case or under other settings.
std::optional<CaseState> unpack(const TimeCase& task, const std::vector<double>& numbers);

}  // namespace gyroflux
