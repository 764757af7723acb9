#include "gyroflux/frequency/mode_batches.hpp"

#include <algorithm>
#include <cmath>

namespace gyroflux {
namespace {

constexpr int most_intervals = 1 << 16;
constexpr double grid_growth = 1.3;
constexpr double oversampling_decay = 0.97;  // from one batch to the next

/// Every mode uses up much of its share for the ends of its series, and few use that for aliasing.
constexpr double truncation_share = 0.05;
constexpr double loosest_precision = 1e-6;
/// A batch tries this share of the precision that the one before needed.
constexpr double precision_margin = 0.1;

/// The grids come in few sizes, so that many modes share each: 2, 4, 6, 8, 12, 16, 24, ...
/// Large ones are closer together, as their modes cost far more than their nodes.
int intervals_from(double wanted) {
  int step = 2;
  while ((wanted < 64 ? 4 : 8) * step < wanted) step *= 2;
  return std::min(step * static_cast<int>(std::ceil(wanted / step)), most_intervals);
}

}  // namespace

ModeBatches::ModeBatches(OrbitMemory& memory, int m, std::optional<HeldFixed> derivative,
                         Instructions instructions)
    : orbit_(memory.expansion_point()),
      m_(m),
      linear_sigma_(memory.orbit().sigma - orbit_.sigma),
      has_derivative_(derivative.has_value()) {
  const auto add_pass = [&](std::optional<HeldFixed> held) {
    const std::shared_ptr<SampledOrbit> samples = memory.samples(held);
    passes_.push_back({samples, ModeRates(*samples, m), batch_solver(*samples, m, instructions)});
  };
  if (linear_sigma_ != 0) add_pass(HeldFixed::TurningPoints);
  if (linear_sigma_ == 0 || (derivative && derivative != HeldFixed::TurningPoints))
    add_pass(derivative);

  const SampledOrbit& samples = *passes_.front().orbit;
  const LibrationMeans<Dual>& polar = samples.means().polar;
  const int intervals = orbit_.e > 0 ? 16 : 1;
  probes_.reserve(intervals + 1);
  for (int i = 0; i <= intervals; ++i) {
    const LibrationRates<Dual> point = samples.orbit().radial.at(pi * i / intervals);
    const Dual& r = point.coordinate;
    const Dual climb = point.velocity / samples.orbit().radial.delta(r);
    const auto per_phase = [&](const Dual& rate) { return rounded(rate * point.dwell).value; };
    probes_.push_back({per_phase(polar.frequency), per_phase(point.time_rate + polar.time_rate),
                       per_phase(point.azimuth_rate + polar.azimuth_rate),
                       per_phase((r * r + orbit_.a * orbit_.a) * climb),
                       per_phase(orbit_.a * climb)});
  }
}

std::array<double, 2> ModeBatches::turning_frequencies(int k) const {
  const auto at = [&](const Probe& probe) {
    return (m_ * probe.azimuth + k * probe.polar) / probe.time;
  };
  return {at(probes_.front()), at(probes_.back())};
}

double ModeBatches::bandwidth(int k, double omega) const {
  double widest = 0;
  for (const Probe& probe : probes_) {
    widest = std::max(widest, std::abs(omega * probe.time - m_ * probe.azimuth - k * probe.polar) +
                                  std::abs(omega * probe.tortoise - m_ * probe.twist));
  }
  return widest;
}

void ModeBatches::measure(int intervals) {
  samples_ += intervals + 1;
  for (Pass& pass : passes_) {
    pass.solver->integrate(intervals, pass.modes);
    for (int lane = 0; lane < pass.batch.count; ++lane) {
      RatedMode& own = rates_[lane];
      if (strain_spin_) {
        own.values[0] = pass.rates.strain_size(pass.batch, lane, pass.modes[lane], *strain_spin_);
        continue;
      }
      pass.rates.measure(pass.batch, lane, pass.modes[lane], intervals,
                         linear_sigma_ != 0 ? own.geodesic : own.values, own.slopes);
      if (linear_sigma_ == 0 || &pass != &passes_.front()) continue;
      for (std::size_t c = 0; c < channel_count; ++c)
        own.values[c] = own.geodesic[c] + linear_sigma_ * own.slopes[c];
    }
  }
}

void ModeBatches::solve(int l, std::span<const ModeIndex> modes, const WideAllowance& allowance,
                        double& precision) {
  const int count = static_cast<int>(modes.size());
  // A static mode carries no energy, but it does torque a spinning hole. Its rates are the limit of
  // those at a small frequency, and this one is below the round-off of the others.
  const double slowest = machine_epsilon * orbit_.omega_r;
  for (Pass& pass : passes_) {
    pass.batch.l = l;
    pass.batch.count = count;
    for (int lane = 0; lane < count; ++lane) {
      const auto [k, n] = modes[lane];
      Varied omega = pass.rates.frequency(k, n);
      omega.value = std::copysign(std::max(std::abs(omega.value), slowest), omega.value);
      pass.batch.k[lane] = k;
      pass.batch.n[lane] = n;
      pass.batch.omega[lane] = omega;
    }
  }
  // Even every other sample must resolve the integrand. With fewer, the two could agree on an
  // alias.
  double fewest = 2;
  for (int lane = 0; orbit_.e > 0 && lane < count; ++lane)
    fewest = std::max(fewest, bandwidth(modes[lane].k, passes_[0].batch.omega[lane].value) + 4);
  int intervals = intervals_from((allowance.is_glance ? 0.5 : 1) * oversampling_ * fewest);
  if (!allowance.is_glance) oversampling_ = std::max(1.0, oversampling_decay * oversampling_);

  samples_ = 0;
  double tried = std::clamp(precision_margin * precision, machine_epsilon, loosest_precision);
  for (bool is_prepared = false;;) {
    for (Pass& pass : passes_) {
      pass.batch.precision = tried;
      if (!is_prepared) pass.solver->prepare(pass.batch);
    }
    measure(intervals);
    bool is_resolved = true;
    double excess = 0;
    for (int lane = 0; lane < count; ++lane) {
      const RatedMode& mode = rates_[lane];
      for (std::size_t c = 0; c < channels(); ++c) {
        const Measured& rate = mode[c];
        const double size = std::max(std::abs(rate.value), std::abs(mode[c % channel_count].value));
        const double wanted = std::max(allowance.relative * size, allowance.absolute[c]);
        is_resolved &= !(rate.aliasing > std::max(wanted, 2 * rate.round_off));
        if (rate.truncation > excess * truncation_share * wanted)
          excess = rate.truncation / (truncation_share * wanted);
      }
    }
    precision = tried / excess;
    is_prepared = !(excess > 1) || tried == machine_epsilon;
    if (!is_prepared) {
      tried = std::max(precision_margin * precision, machine_epsilon);
    } else if (is_resolved || allowance.is_glance || intervals == most_intervals) {
      break;
    } else {
      intervals = intervals_from(grid_growth * intervals);
      oversampling_ = std::min(intervals / fewest, 8.0);
    }
  }
  // The round-off of a series that was summed to the last bit covers its end.
  for (int lane = 0; tried == machine_epsilon && lane < count; ++lane) {
    RatedMode& mode = rates_[lane];
    for (MeasuredChannels* rates : {&mode.values, &mode.slopes, &mode.geodesic}) {
      for (Measured& rate : *rates) rate.truncation = 0;
    }
  }
}

BoundMode ModeBatches::mode(int lane) const {
  const Pass& first = passes_.front();
  const ModeIndex index{first.batch.k[lane], first.batch.n[lane]};
  const auto at_sigma = [&](const BatchAmplitude& amplitude) {
    return linear_sigma_ == 0 ? amplitude.value : amplitude.value + linear_sigma_ * amplitude.slope;
  };
  const Varied omega = first.rates.frequency(index.k, index.n);
  BoundMode mode{.l = first.batch.l,
                 .m = m_,
                 .k = index.k,
                 .n = index.n,
                 .frequency = omega.value + linear_sigma_ * omega.slope,
                 .amplitude_infinity = at_sigma(first.modes[lane].infinity),
                 .amplitude_horizon = at_sigma(first.modes[lane].horizon),
                 .infinity = {},
                 .horizon = {}};
  const RatedMode& own = rates_[lane];
  for (std::size_t c = 0; c < channel_count; ++c)
    channel(mode, c) = {own.values[c].value, own.values[c].error()};
  if (!has_derivative_) return mode;
  for (std::size_t c = 0; c < channel_count; ++c) {
    Losses& slopes = c < loss_members.size() ? mode.dinfinity_dsigma : mode.dhorizon_dsigma;
    slopes.*loss_members[c % loss_members.size()] = {own.slopes[c].value, own.slopes[c].error()};
  }
  const Pass& last = passes_.back();
  mode.dfrequency_dsigma = last.batch.omega[lane].slope;
  mode.damplitude_infinity_dsigma = last.modes[lane].infinity.slope;
  mode.damplitude_horizon_dsigma = last.modes[lane].horizon.slope;
  return mode;
}

}  // namespace gyroflux
