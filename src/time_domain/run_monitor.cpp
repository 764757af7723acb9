#include "gyroflux/time_domain/run_monitor.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/time_domain/grid_choice.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

template <class Map>
Channel channel_of(const Signal& signal, double age, const Map& to_amplitudes) {
  Channel channel{to_amplitudes(settled_amplitudes(signal, age))};
  for (const std::vector<Complex>& earlier : earlier_amplitudes(signal, age)) {
    channel.transient =
        std::max(channel.transient, distance(to_amplitudes(earlier), channel.amplitudes));
  }
  return channel;
}

}  // namespace

RunMonitor::RunMonitor(const OrbitRun& run, const CircularOrbit& orbit, int m, const RunPlan& plan,
                       bool fixed_duration)
    : run_(run),
      plan_(plan),
      fixed_duration_(fixed_duration),
      expected_time_(settling_time(orbit, m, plan.tolerance)),
      echoes_end_(run.schedule().ramp_end() + 2 * orbit.r + 40),
      horizon_modes_(spheroidal_harmonics(m, orbit.a * run.omega(), run.horizon().width)) {
  const Schedule& schedule = run.schedule();
  const double samples = expected_time_ / 50 / (schedule.dt * schedule.steps_per_sample);
  steps_between_looks_ =
      agreed(run.comm(), std::llround(std::ceil(samples))) * schedule.steps_per_sample;
  const double unit = 1 / run.grid().slicing.outer_horizon();
  for (Spheroidal& mode : horizon_modes_) {
    const double scale =
        std::sqrt(std::abs(flux_at_horizon(unit, orbit.a, m, run.omega(), mode.lambda)));
    for (double& coefficient : mode.coefficients) coefficient *= scale;
  }
}

std::int64_t RunMonitor::steps_to_next_look() const {
  return std::min(steps_between_looks_ - run_.step() % steps_between_looks_,
                  run_.schedule().last_step - run_.step());
}

Channel RunMonitor::at_scri(double age) const {
  const double omega = run_.omega();
  const Complex scale = std::polar(std::sqrt(flux_at_infinity(1, omega)),
                                   omega * run_.grid().slicing.retarded_time(0));
  return channel_of(run_.scri(), age, [&](std::vector<Complex> multipoles) {
    for (Complex& multipole : multipoles) multipole *= scale;
    return multipoles;
  });
}

Channel RunMonitor::at_horizon(double age) const {
  return channel_of(run_.horizon(), age, [&](const std::vector<Complex>& multipoles) {
    std::vector<Complex> amplitudes;
    for (const Spheroidal& mode : horizon_modes_) {
      Complex& sum = amplitudes.emplace_back();
      for (std::size_t l = 0; l < multipoles.size(); ++l)
        sum += mode.coefficients[l] * multipoles[l];
    }
    return amplitudes;
  });
}

// An unstable grid can stay finite for long. Its transient, far above round-off, then grows.
bool RunMonitor::is_growing(const RunRecord& now) const {
  constexpr double age = 0.6;
  if (0.7 * age * run_.tau() < echoes_end_) return false;
  const double noise = 1e-9 * std::max(norm(now.scri.amplitudes), norm(now.horizon.amplitudes));
  return now.scri.transient > std::max(noise, 30 * at_scri(age).transient) ||
         now.horizon.transient > std::max(noise, 30 * at_horizon(age).transient);
}

bool RunMonitor::has_settled(const RunRecord& now) const {
  if (0.7 * run_.tau() < echoes_end_) return false;
  // A faint horizon flux cannot hold the run up for long, but it is given time to mean something.
  const bool horizon_is_known = now.horizon.transient < 1e-3 * norm(now.horizon.amplitudes);
  return within_tolerance(now, now.scri.transient, now.horizon.transient,
                          transient_share * plan_.tolerance) &&
         (horizon_is_known || run_.tau() > 1.5 * expected_time_);
}

std::optional<RunRecord> RunMonitor::verdict() const {
  const bool at_limit = run_.step() == run_.schedule().last_step;
  if (!at_limit && run_.step() % steps_between_looks_ != 0) return std::nullopt;
  const PhaseTimer timer(Phase::Extraction);
  RunRecord record{plan_,
                   RunEnd::Finished,
                   at_limit && fixed_duration_ ? plan_.duration : run_.tau(),
                   run_.step() * plan_.grid.ny * plan_.grid.ntheta,
                   at_scri(1),
                   at_horizon(1)};
  std::optional<RunEnd> end;
  if (!run_.is_finite() ||
      !std::isfinite(norm(record.scri.amplitudes) + norm(record.horizon.amplitudes))) {
    end = RunEnd::NotFinite;
  } else if (is_growing(record)) {
    end = RunEnd::Growing;
  } else if (at_limit || (!fixed_duration_ && has_settled(record))) {
    end = RunEnd::Finished;
  }
  end = agreed(run_.comm(), end);
  if (!end) return std::nullopt;
  record.end = *end;
  return record;
}

}  // namespace gyroflux
