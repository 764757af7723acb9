#include "gyroflux/frequency/bound_mode.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

constexpr int most_intervals = 1 << 16;
constexpr double grid_growth = 1.3;
constexpr double oversampling_decay = 0.97;  // from one mode to the next

/// The bound on the rounding of the samples lets all of them err in one direction, which many do
/// not. This share of it is a safety factor, set against sums in extended precision.
double scatter_share(int intervals) { return std::clamp(8.0 / intervals, 0.125, 1.0); }

/// The grids come in few sizes, so that many modes share each: 2, 4, 6, 8, 12, 16, 24, ...
/// Large ones are closer together, as their modes cost far more than their nodes.
int intervals_from(double wanted) {
  int step = 2;
  while ((wanted < 128 ? 4 : 8) * step < wanted) step *= 2;
  return std::min(step * static_cast<int>(std::ceil(wanted / step)), most_intervals);
}

/// The flux through one boundary, with the two parts of its error.
struct SampledFlux {
  double value, aliasing, round_off;
  double scatter_bound, scatter;  ///< as in SolvedMode

  /// `flux_of` is quadratic in the amplitude.
  template <class Flux>
  SampledFlux(const SampledAmplitude& amplitude, int intervals, const Flux& flux_of) {
    const double modulus = std::abs(amplitude.value);
    const double bound = modulus + amplitude.aliasing + amplitude.round_off;
    const double ceiling = flux_of(bound);
    const auto share = [bound](double part) { return bound == 0 ? 0 : part / bound; };
    value = ceiling * share(modulus) * share(modulus);
    aliasing = std::abs(ceiling) * share(amplitude.aliasing) * (1 + share(modulus));
    round_off =
        std::abs(ceiling) * share(amplitude.round_off) * share(2 * modulus + amplitude.round_off);
    // A change that is within this rounding is a measure of it, and not of any alias.
    const double change = amplitude.aliasing < 2 * amplitude.scatter ? amplitude.aliasing : 0;
    const double slope = 2 * std::abs(ceiling) * share(modulus);
    scatter_bound = slope * share(change + amplitude.scatter);
    scatter = slope * share(change + scatter_share(intervals) * amplitude.scatter);
  }
};

}  // namespace

BoundModeSolver::BoundModeSolver(const BoundOrbit& orbit, int m)
    : worldline_(orbit),
      m_(m),
      source_(orbit.cos_inclination < 1 ? inclined_source(worldline_, m)
                                        : equatorial_source(worldline_, m)) {
  const BoundMotion& motion = worldline_.motion();
  const Libration& polar = motion.polar.integrals();
  constexpr int intervals = 16;
  for (int i = 0; i <= intervals; ++i) {
    const LibrationPoint point = motion.radial.at(pi * i / intervals);
    const Extended r = point.coordinate;
    const Extended climb = point.velocity / (r * (r - 2) + orbit.a * orbit.a);
    const auto per_phase = [&](Extended rate) { return static_cast<double>(rate * point.dwell); };
    probes_.push_back({per_phase(polar.frequency()), per_phase(point.time_rate + polar.time_rate()),
                       per_phase(point.azimuth_rate + polar.azimuth_rate()),
                       per_phase((r * r + orbit.a * orbit.a) * climb), per_phase(orbit.a * climb)});
  }
}

double BoundModeSolver::frequency(int k, int n) const {
  const BoundMotion& motion = worldline_.motion();
  return static_cast<double>((m_ * motion.azimuth_rate() +
                              k * motion.polar.integrals().frequency() +
                              n * motion.radial.integrals().frequency()) /
                             motion.time_rate());
}

std::array<double, 2> BoundModeSolver::turning_frequencies(int k) const {
  const auto at = [&](const Probe& probe) {
    return (m_ * probe.azimuth + k * probe.polar) / probe.time;
  };
  return {at(probes_.front()), at(probes_.back())};
}

double BoundModeSolver::bandwidth(int k, double omega) const {
  double widest = 0;
  for (const Probe& probe : probes_) {
    widest = std::max(widest, std::abs(omega * probe.time - m_ * probe.azimuth - k * probe.polar) +
                                  std::abs(omega * probe.tortoise - m_ * probe.twist));
  }
  return widest;
}

// dQ/dt = 2 (m <cot^2> L - a^2 omega <cos^2> E + k Upsilon_theta) / omega times dE/dt
std::array<double, 4> BoundModeSolver::rates_per_energy(int k, int n, double omega) const {
  const Libration& polar = worldline_.motion().polar.integrals();
  const Extended carter =
      m_ * polar.azimuth_rate() - omega * polar.time_rate() + k * polar.frequency();
  return {1, m_ / omega, 2 * static_cast<double>(carter) / omega, n / omega};
}

const RadialGrid& BoundModeSolver::grid(int intervals) {
  return grids_.try_emplace(intervals, worldline_, intervals).first->second;
}

SolvedMode BoundModeSolver::solve(int l, int k, int n, const ModeAllowance& allowance) {
  const BoundOrbit& orbit = worldline_.orbit();
  SolvedMode solved;
  BoundMode& mode = solved.mode;
  mode.l = l;
  mode.m = m_;
  mode.k = k;
  mode.n = n;
  mode.frequency = frequency(k, n);
  // A static mode carries no energy, but it does torque a spinning hole. Its rates are the limit of
  // those at a small frequency, and this one is below the round-off of the others.
  const double omega = std::copysign(
      std::max(std::abs(mode.frequency), machine_epsilon * orbit.omega_r), mode.frequency);
  const Spheroidal harmonic = spheroidal_harmonic(l, m_, orbit.a * omega);
  source_->choose_mode(k, omega, harmonic);
  const std::array<double, 4> factors = rates_per_energy(k, n, omega);

  // The horizon flux is proportional to omega - m Omega_H, which is a difference of rounded
  // numbers.
  const double corotation = m_ * orbit.a / (2 + 2 * std::sqrt((1 - orbit.a) * (1 + orbit.a)));
  const double corotation_noise =
      4 * machine_epsilon * std::abs(omega) /
      std::max(std::abs(omega - corotation), machine_epsilon * std::abs(omega));

  // Even every other sample must resolve the integrand. With fewer, the two could agree on an
  // alias.
  const double fewest = orbit.e > 0 ? bandwidth(k, omega) + 4 : 2;
  int intervals = intervals_from(oversampling_ * fewest);
  const RadialOverlap overlap(orbit.a, m_, omega, harmonic.lambda, grid(intervals));
  for (oversampling_ = std::max(1.0, oversampling_decay * oversampling_);;) {
    const SampledAmplitudes amplitudes = overlap.amplitudes(grid(intervals), n, *source_);
    std::array fluxes = {SampledFlux(amplitudes.infinity, intervals,
                                     [&](double z) { return flux_at_infinity(z, omega); }),
                         SampledFlux(amplitudes.horizon, intervals, [&](double z) {
                           return flux_at_horizon(z, orbit.a, m_, omega, harmonic.lambda);
                         })};
    fluxes[1].round_off += corotation_noise * std::abs(fluxes[1].value);
    solved.samples += intervals + 1;

    bool resolved = true;
    for (std::size_t c = 0; c < channel_count; ++c) {
      const SampledFlux& flux = fluxes[c / factors.size()];
      const double factor = factors[c % factors.size()];
      channel(mode, c) = {factor * flux.value, std::abs(factor) * (flux.aliasing + flux.round_off)};
      solved.round_off[c] = std::abs(factor) * flux.round_off;
      solved.scatter_bound[c] = std::abs(factor) * flux.scatter_bound;
      solved.scatter[c] = std::abs(factor) * flux.scatter;
      const double allowed =
          std::max(allowance.relative * std::abs(flux.value), 2 * flux.round_off);
      if (flux.aliasing > allowed && std::abs(factor) * flux.aliasing > allowance.absolute[c]) {
        resolved = false;
      }
    }
    if (resolved || intervals == most_intervals) {
      mode.amplitude_infinity = amplitudes.infinity.value;
      mode.amplitude_horizon = amplitudes.horizon.value;
      return solved;
    }
    intervals = intervals_from(grid_growth * intervals);
    oversampling_ = std::min(intervals / fewest, 8.0);
  }
}

BoundMode bound_mode(const BoundOrbit& orbit, int l, int m, int k, int n) {
  if (m < 0 || l < lowest_l(m) || (k != 0 && orbit.cos_inclination == 1) ||
      (n != 0 && orbit.e == 0)) {
    throw std::invalid_argument(
        "a mode needs m >= 0 and l >= max(m, 2), with k = 0 on the equator and n = 0 for e = 0");
  }
  return BoundModeSolver(orbit, m).solve(l, k, n, {}).mode;
}

}  // namespace gyroflux
