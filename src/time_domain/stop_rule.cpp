#include "gyroflux/time_domain/stop_rule.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace gyroflux {

StopRule::StopRule(const Scales& scales, const RunPlan& plan, const Schedule& schedule,
                   bool fixed_duration, SampleReader reader, SampleFitter fitter)
    : plan_(plan),
      schedule_(schedule),
      fixed_duration_(fixed_duration),
      reader_(std::move(reader)),
      fitter_(std::move(fitter)),
      expected_time_(plan.may_fit ? fitting_time(scales, plan.tolerance)
                                  : settling_time(scales, plan.tolerance)),
      echoes_end_(schedule.ramp_end() + 2 * scales.outer_radius + 40 + scales.period) {}

std::int64_t StopRule::next_look(std::int64_t step) const {
  // A look reads a fixed share of all samples, so a very long run has to look more and more seldom.
  const auto looks = static_cast<std::uint64_t>(step / schedule_.steps_per_look);
  const std::int64_t interval = schedule_.steps_per_look << std::bit_width(looks / 256);
  return std::min(step + interval - step % interval, schedule_.last_step);
}

// An unstable grid can stay finite for long. Its transient, far above round-off, then grows.
bool StopRule::is_growing(const RunRecord& now, double tau, const Samples& samples) const {
  constexpr double age = 0.6;
  if (0.7 * age * tau < echoes_end_) return false;
  const double noise = 1e-9 * std::max(norm(now.scri.amplitudes), norm(now.horizon.amplitudes));
  const BoundaryWaves before = reader_(samples, age);
  return now.scri.transient > std::max(noise, 30 * before.scri.transient) ||
         now.horizon.transient > std::max(noise, 30 * before.horizon.transient);
}

bool StopRule::has_settled(const RunRecord& now, double tau) const {
  if (!now.is_fitted && 0.7 * tau < echoes_end_) return false;
  // A faint horizon flux cannot hold the run up for long, but it is given time to mean something.
  const bool horizon_is_known = now.horizon.transient < 1e-3 * norm(now.horizon.amplitudes);
  return within_tolerance(now, now.scri.transient, now.horizon.transient,
                          transient_share * plan_.tolerance) &&
         (horizon_is_known || tau > 1.5 * expected_time_);
}

bool StopRule::end_by_fit(RunRecord& now, const Samples& samples) const {
  std::optional<BoundaryWaves> limits = fitter_ ? fitter_(samples) : std::nullopt;
  if (!limits) return false;
  RunRecord fitted = now;
  fitted.scri = std::move(limits->scri);
  fitted.horizon = std::move(limits->horizon);
  fitted.is_fitted = true;
  if (!has_settled(fitted, now.final_time)) return false;
  now = std::move(fitted);
  return true;
}

StopRule::Look StopRule::look(std::int64_t step, const Samples& samples,
                              bool field_is_finite) const {
  const bool at_limit = step == schedule_.last_step;
  const double tau = schedule_.time_at(step);
  BoundaryWaves waves = reader_(samples, 1);
  Look result{
      {plan_, RunEnd::Finished, at_limit && fixed_duration_ ? plan_.duration : tau,
       step * plan_.grid.ny * plan_.grid.ntheta, std::move(waves.scri), std::move(waves.horizon)},
      std::nullopt};
  const RunRecord& now = result.record;
  if (!field_is_finite ||
      !std::isfinite(norm(now.scri.amplitudes) + norm(now.horizon.amplitudes))) {
    result.end = RunEnd::NotFinite;
  } else if (is_growing(now, tau, samples)) {
    result.end = RunEnd::Growing;
  } else if ((!fixed_duration_ && (has_settled(now, tau) || end_by_fit(result.record, samples))) ||
             at_limit) {
    result.end = RunEnd::Finished;
  }
  return result;
}

}  // namespace gyroflux
