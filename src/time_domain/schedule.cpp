#include "gyroflux/time_domain/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/math/fourier.hpp"

namespace gyroflux {
namespace {

constexpr double ramp_centre = 4;
constexpr double most_samples = 1e6;
constexpr double steps_per_moving_sample = 5;

}  // namespace

double Schedule::ramp(double tau) const { return std::erfc(ramp_centre - tau / ramp_width) / 2; }
double Schedule::ramp_end() const { return 2 * ramp_centre * ramp_width; }

Schedule make_schedule(const Scales& scales, const RunPlan& plan, bool exact) {
  const double duration = plan.duration;
  const double omega = scales.frequency;
  Schedule schedule;
  schedule.dt = time_step(scales, plan.grid);
  schedule.ramp_width = std::clamp(duration / 24, std::numeric_limits<double>::min(), 8.0);
  // Often enough for the ringdown, and for slow waves seldom enough to bound the storage.
  const double spacing = std::max(
      std::min({std::max(1.0, 0.01 / omega), 0.5 / omega, duration / 32}), duration / most_samples);
  schedule.steps_per_sample = std::max<std::int64_t>(1, std::llround(spacing / schedule.dt));
  if (scales.moves) {
    // A whole number of samples in each period. They lie close, because a body that crosses cells
    // sends out fast waves, which must not alias into its harmonics.
    const double steps = scales.period / schedule.dt;
    const double count =
        fourier_size(std::max(1.5 * scales.harmonics, steps / steps_per_moving_sample));
    schedule.steps_per_sample = std::llround(std::ceil(steps / count));
    schedule.dt = scales.period / (count * static_cast<double>(schedule.steps_per_sample));
  }
  const double samples = std::ceil(duration / (schedule.dt * schedule.steps_per_sample));
  schedule.last_step = std::max<std::int64_t>(1, std::llround(samples)) * schedule.steps_per_sample;
  if (exact && scales.moves) {
    schedule.start = duration - schedule.time_at(schedule.last_step);
  } else if (exact) {
    schedule.dt = duration / static_cast<double>(schedule.last_step);
  }
  schedule.steps_per_look = look_interval(scales, plan, schedule);
  return schedule;
}

double expected_duration(const Scales& scales, const RunPlan& plan) {
  return plan.may_fit ? fitting_time(scales, plan.tolerance)
                      : settling_time(scales, plan.tolerance, ringing_faintness(scales));
}

std::int64_t look_interval(const Scales& scales, const RunPlan& plan, const Schedule& schedule) {
  const double samples =
      settling_time(scales, plan.tolerance) / 50 / (schedule.dt * schedule.steps_per_sample);
  return std::llround(std::ceil(std::min(samples, 2 * most_samples))) * schedule.steps_per_sample;
}

}  // namespace gyroflux
