#include "gyroflux/frequency/strain_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>

#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/frequency/spectrum_walk.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/waves/flux_sum.hpp"

namespace gyroflux {
namespace {

/// Of the tolerance of one m: for the multipoles that are dropped, and for lobes that were not
/// seen.
constexpr double dropped_share = 0.05;
constexpr double unseen_share = 0.05;

/// H = 2 Z / omega^2, linear in the spin.
Complex strain_of(const BoundMode& mode, double spin) {
  const double omega = mode.frequency;
  if (omega == 0) return 0;
  Complex z = mode.amplitude_infinity;
  if (spin != 0)
    z += spin * (mode.damplitude_infinity_dsigma - 2 * mode.dfrequency_dsigma / omega * z);
  return 2.0 * z / (omega * omega);
}

/// Adds the spheroidal modes of one m to the spherical ones, but for faint ones that are within
/// `allowed` together. Returns the size of those.
double add_spherical(const std::vector<BoundMode>& modes, double a, double spin, double allowed,
                     std::vector<StrainMode>& spherical) {
  if (modes.empty()) return 0;
  const int m = modes.front().m;
  const double faintest = allowed / static_cast<double>(modes.size());
  double dropped = 0;
  std::map<std::pair<int, int>, std::vector<Complex>> lines;
  for (const BoundMode& mode : modes) {
    const Complex strain = strain_of(mode, spin);
    if (const double size = strain_weight(mode.l) * std::abs(strain); size <= faintest / 2) {
      dropped += size;
      continue;
    }
    const double omega = mode.frequency + (spin != 0 ? spin * mode.dfrequency_dsigma : 0);
    const std::vector<double> mixing = spheroidal_harmonic(mode.l, m, a * omega).coefficients;
    std::vector<Complex>& line = lines[{mode.k, mode.n}];
    line.resize(std::max(line.size(), mixing.size()));
    for (std::size_t i = 0; i < mixing.size(); ++i) line[i] += mixing[i] * strain;
  }
  for (const auto& [index, line] : lines) {
    for (int i = 0; i < std::ssize(line); ++i) {
      const int l = lowest_l(m) + i;
      const double size = strain_weight(l) * std::sqrt(std::norm(line[i]));
      if (size > faintest / 2) {
        spherical.push_back({l, m, index.first, index.second, line[i]});
      } else {
        dropped += size;
      }
    }
  }
  return dropped;
}

}  // namespace

std::optional<StrainSpectrum> strain_spectrum(const BoundOrbit& orbit, double virtual_spin,
                                              double tolerance, const StopPoll& should_stop) {
  if (const std::string refusal = bound_refusal(orbit, 0, tolerance); !refusal.empty())
    throw std::runtime_error(refusal);
  const std::shared_ptr<OrbitMemory> memory = OrbitMemory::of(orbit);
  const auto walk_of = [&](int m, const SpectrumGoal& goal, const auto& use) {
    ModeBatches solver(*memory, m,
                       virtual_spin != 0 ? std::optional(HeldFixed::Geodesic) : std::nullopt);
    solver.measure_strain(virtual_spin);
    use(SpectrumWalk(solver, m, goal, should_stop));
  };
  StrainSpectrum spectrum;
  try {
    double guide = 0;
    walk_of(2, {0.1, {}, {}, false}, [&](const SpectrumWalk& walk) { guide = walk.values[0]; });
    const auto term = [&](int m, Terms, const Flux&) {
      Flux sizes;
      for (std::size_t c = 0; c < channel_count; ++c) channel(sizes, c) = {0, 0};
      const double floor = 10 * guide / (20 + m);
      walk_of(m, {tolerance, {floor}}, [&](const SpectrumWalk& walk) {
        const double allowed = tolerance * std::max(walk.values[0], floor);
        const double dropped = add_spherical(walk.modes, orbit.a, virtual_spin,
                                             dropped_share * allowed, spectrum.modes);
        channel(sizes, 0) = {walk.values[0], std::max(walk.errors[0], unseen_share * allowed) +
                                                 walk.unlisted + dropped};
      });
      return sizes;
    };
    const Rate total =
        solve_series(bound_series(tolerance, highest_bound_m), term).total.infinity.energy;
    spectrum.size = total.value;
    spectrum.error = total.error;
  } catch (const SpectrumWalk::Stopped&) {
    return std::nullopt;
  }
  return spectrum;
}

}  // namespace gyroflux
