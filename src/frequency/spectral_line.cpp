#include "gyroflux/frequency/spectral_line.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// At least the real part of the quasinormal frequency: l + 1/2 times that of a photon orbit, taken
/// on the chord from the polar one to the one that turns with the hole.
double ringing_frequency(double a, int l, int m) {
  constexpr double polar = 0.21;
  const double ring = light_ring(std::abs(a));
  const double prograde = 1 / (ring * std::sqrt(ring) + std::abs(a));
  return (l + 0.5) * polar + (a * m > 0 ? std::abs(m) * std::max(prograde - polar, 0.0) : 0);
}

}  // namespace

std::optional<double> wide_corotation(double a, int m, int side) {
  const double half_gap = std::sqrt(1 - a * a);
  if (!(side * m * a > half_gap / 2)) return std::nullopt;
  return m * a / (2 + 2 * half_gap);
}

std::optional<SpectralLine> spectral_line(const BoundOrbit& orbit, const BoundModeSolver& solver,
                                          int l, int m, int k, int side) {
  return spectral_line_around(orbit, solver.frequency(k, 0), solver.turning_frequencies(k), l, m, k,
                              side);
}

std::optional<SpectralLine> spectral_line_around(const BoundOrbit& orbit, double centre,
                                                 const std::array<double, 2>& turning_frequencies,
                                                 int l, int m, int k, int side) {
  const auto index_of = [&](double omega) { return side * (omega - centre) / orbit.omega_r; };
  const double origin = index_of(0);
  const int first_positive = static_cast<int>(std::ceil(-centre / orbit.omega_r));
  const int lowest = side > 0 ? first_positive : 1 - first_positive;
  const auto nearest = [lowest](double index) {
    return static_cast<int>(std::lround(std::clamp<double>(index, lowest, 1e9)));
  };

  // On a Newtonian ellipse the last and largest lobe goes as N^power exp(-2 decay N), with
  // N = |omega| / Omega_r. Where l is well above |m + k| it lies beyond the turning frequencies.
  const double decay = std::acosh(1 / orbit.e) - std::sqrt(1 - orbit.e * orbit.e);
  const double power = std::max(l + side * (m + k), 0) + 2;
  const double crest = origin + power / (2 * decay);
  const auto [periapsis, apoapsis] = turning_frequencies;
  const double fast = std::max(index_of(periapsis), index_of(apoapsis));
  const double slow = std::min(index_of(periapsis), index_of(apoapsis));
  if (lowest > 3 * std::abs(fast) + 60 + (60 + power) / decay) return std::nullopt;
  const int last = nearest(std::max(crest, fast));
  const int block = std::max(2, static_cast<int>(std::sqrt(power + 6) / (4 * decay)));
  SpectralLine line{.plan = {.first = nearest(std::clamp(crest, slow, fast)),
                             .last = last,
                             .lowest = lowest,
                             .block = block,
                             .fastest_decay = std::exp(-2 * decay * block),
                             .plateau = nearest(slow)},
                    .decay = decay,
                    .ringing = last,
                    .corotation = std::nullopt};

  // That power law fails near the top of the potential barrier, and for a body inside the barrier.
  const double ringing = index_of(side * ringing_frequency(orbit.a, l, side * m));
  if (ringing - origin < 4 * (last - origin) || orbit.p < 4 * (1 + orbit.e)) {
    line.ringing = nearest(std::min(ringing + 1, last + (20 + power) / decay));
  }
  if (const auto corotation = wide_corotation(orbit.a, m, side)) {
    const double reach = slow - std::abs(slow) - 4 - 20 / decay;
    line.corotation = {nearest(index_of(*corotation)),
                       nearest(std::max(index_of(*corotation / 2), reach))};
  }
  return line;
}

}  // namespace gyroflux
