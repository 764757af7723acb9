#pragma once

#include <cstdint>

#include "gyroflux/time_domain/grid_choice.hpp"
#include "gyroflux/time_domain/run_record.hpp"

namespace gyroflux {

/// The steps of one run. A checkpoint stores it, so a resumed run keeps the steps it began with.
struct Schedule {
  double start = 0;  ///< tau at step 0; a little below zero if dt cannot be chosen freely
  double dt = 0;
  double ramp_width = 0;
  std::int64_t steps_per_sample = 0;
  std::int64_t steps_per_look = 0;  ///< of the rule for stopping; a multiple of steps_per_sample
  std::int64_t last_step = 0;       ///< another

  double time_at(std::int64_t step) const { return start + static_cast<double>(step) * dt; }
  /// How far the source is switched on.
  double ramp(double tau) const;
  double ramp_end() const;
};

void for_each_field(Schedule& schedule, auto&& field) {
  field("start", schedule.start);
  field("dt", schedule.dt);
  field("ramp_width", schedule.ramp_width);
  field("steps_per_sample", schedule.steps_per_sample);
  field("steps_per_look", schedule.steps_per_look);
  field("last_step", schedule.last_step);
}

/// With `exact`, the last step ends on the plan's duration; otherwise that is only a limit.
Schedule make_schedule(const Scales& scales, const RunPlan& plan, bool exact);

/// Of a run that goes on until it has settled.
double expected_duration(const Scales& scales, const RunPlan& plan);

/// The steps_per_look that goes with the rest of `schedule`.
std::int64_t look_interval(const Scales& scales, const RunPlan& plan, const Schedule& schedule);

}  // namespace gyroflux
