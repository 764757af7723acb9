#include "gyroflux/lanes/sampled_orbit.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {

SampledOrbit::Oscillations::Oscillations(const auto& law, bool is_varied) {
  std::map<double, std::array<Dual, 3>> known;
  const auto rates = [&](double phase) -> const std::array<Dual, 3>& {
    const auto [place, is_new] = known.try_emplace(phase);
    if (is_new) {
      const LibrationRates<Dual> point = law.at(phase);
      place->second = {point.dwell, point.time_rate * point.dwell,
                       point.azimuth_rate * point.dwell};
    }
    return place->second;
  };
  // A derivative has the singularities of the value, and so a series of about the same length. Its
  // own would not show that, where it is the small difference of larger terms.
  int intervals = 16;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = PeriodicIntegral([&](double phase) { return rates(phase)[i].value; });
    intervals = std::max(intervals, values[i].intervals());
  }
  if (intervals <= 256) intervals *= 2;
  for (std::size_t i = 0; is_varied && i < slopes.size(); ++i) {
    slopes[i] = PeriodicIntegral([&](double phase) { return rates(phase)[i].slope; }, intervals);
  }
}

VariedAdvance SampledOrbit::Oscillations::at(double phase,
                                             const LibrationMeans<Dual>& means) const {
  const auto part = [&](std::size_t i) {
    return Dual(values[i].oscillation(phase),
                slopes[i].intervals() > 0 ? slopes[i].oscillation(phase) : 0);
  };
  const Dual lead = part(0);
  return {rounded(phase + lead * means.frequency), rounded(part(1) - means.time_rate * lead),
          rounded(part(2) - means.azimuth_rate * lead)};
}

SampledOrbit::SampledOrbit(const SpinVariation& variation)
    : orbit_(variation.followed()),
      is_varied_(variation.sigma.slope != 0),
      means_(orbit_),
      radial_(orbit_.radial, is_varied_),
      polar_(orbit_.polar, is_varied_) {
  if (is_varied_) measure_sensitivity();
}

const std::vector<RadialNode>& SampledOrbit::radial_nodes(int intervals) {
  std::vector<RadialNode>& nodes = radial_nodes_[intervals];
  if (!nodes.empty()) return nodes;
  nodes.reserve(intervals + 1);
  const RadialLaw<Dual>& law = orbit_.radial;
  const Dual per_time = orbit_.boost() * means_.radial.frequency / means_.time_rate();
  const double half_gap = std::sqrt((1 - a()) * (1 + a()));
  for (int i = 0; i <= intervals; ++i) {
    const double phase = pi * i / intervals;
    const LibrationRates<Dual> point = law.at(phase);
    const Dual delta = law.delta(point.coordinate);
    const Dual energy = law.radial_energy(point.coordinate);
    const Varied r = rounded(point.coordinate);
    const Varied height = (r - 1) - half_gap;
    const Varied own_delta = height * (height + 2 * half_gap);
    const double share = (i == 0 || i == intervals ? 0.25 : 0.5) / intervals;
    nodes.push_back({.advance = radial_.at(phase, means_.radial),
                     .weight = rounded(share * point.dwell * per_time),
                     .r = r,
                     .inverse_r = 1 / r,
                     .inverse_delta = 1 / own_delta,
                     .ring = height * (r + (1 + half_gap)),
                     .outward = rounded(-(energy + point.velocity) / delta),
                     .inward = rounded(-(energy - point.velocity) / delta),
                     .height = height.value,
                     .delta = own_delta.value,
                     .tortoise = tortoise(a(), r.value),
                     .twist = ingoing_twist(a(), r.value)});
  }
  return nodes;
}

const std::vector<PolarNode>& SampledOrbit::polar_nodes(int intervals) {
  std::vector<PolarNode>& nodes = polar_nodes_[intervals];
  const PolarLaw<Dual>& law = orbit_.polar;
  const OrbitConstants<Dual>& constants = orbit_.radial.constants;
  const Varied tilt = rounded(law.cos_inclination);
  for (auto i = static_cast<int>(nodes.size()); i < intervals; ++i) {
    const double phase = pi * (i + 0.5) / intervals;
    const LibrationRates<Dual> point = law.at(phase);
    const Dual exact_sine = law.sin_theta(phase);
    const Varied sine = rounded(exact_sine);
    const Varied cosine = rounded(point.coordinate);
    VariedAdvance advance = polar_.at(phase, means_.polar);
    advance.azimuth = advance.azimuth + Varied(swerve(tilt.value, phase),
                                               swerve_slope(tilt.value, phase) * tilt.slope);
    nodes.push_back({.advance = advance,
                     .weight = rounded(point.dwell * means_.polar.frequency / intervals),
                     .theta = {std::atan2(sine.value, cosine.value),
                               cosine.value * sine.slope - sine.value * cosine.slope},
                     .sine = sine,
                     .cosine = cosine,
                     .speed = rounded(point.velocity),
                     .drift = rounded(orbit_.radial.a * constants.energy * exact_sine -
                                      constants.orbital / exact_sine)});
  }
  return nodes;
}

const SpinningTerms& SampledOrbit::spinning_terms(int intervals) {
  return spinning_terms_.try_emplace(intervals, orbit_.radial, intervals, is_varied_).first->second;
}

void SampledOrbit::measure_sensitivity() {
  constexpr int intervals = 16;
  const auto raise = [](double& largest, double value) {
    largest = std::max(largest, std::abs(value));
  };
  Sensitivity& own = sensitivity_;
  for (const RadialNode& node : radial_nodes(intervals)) {
    const double stretch = node.r.slope / node.height;
    raise(own.steady, std::abs(node.weight.slope / node.weight.value) + 4 * std::abs(stretch));
    raise(own.per_l, stretch);
    raise(own.per_m, node.advance.azimuth.slope);
    raise(own.per_n, node.advance.angle.slope);
    raise(own.per_frequency, std::abs(node.advance.time.slope) + 2 * std::abs(node.r.slope));
    raise(own.duration, std::abs(node.advance.time.value) + 2 * std::abs(node.tortoise) + 4);
  }
  for (const PolarNode& node : polar_nodes(intervals)) {
    raise(own.per_l, node.theta.slope);
    raise(own.per_m, node.advance.azimuth.slope);
    raise(own.per_k, node.advance.angle.slope);
  }
  own.per_l += 2 * static_cast<double>(std::abs(orbit_.spin_over_q.slope));
  if (has_exact_spin()) own.steady += spinning_terms(intervals).slope_noise;
}

}  // namespace gyroflux
