#include "gyroflux/frequency/bound_cost.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/frequency/bound_solver.hpp"

namespace gyroflux {
namespace {

constexpr double seconds_per_mode = 15e-6;
constexpr double seconds_per_sample = 0.35e-6;
constexpr double solves_per_derivative = 13;

double e_folds(double tolerance) { return -std::log(std::min(tolerance, 1e-2)); }

/// The flux falls from one l to the next by about twice the frequency parameter at periapsis.
double e_folds_per_l(const BoundOrbit& orbit) {
  const double periapsis = orbit.p / (1 + orbit.e);
  const double omega = 1 / (periapsis * std::sqrt(periapsis) + orbit.a * orbit.cos_inclination);
  return -std::log(std::min(0.8, 2 * std::cbrt(omega * omega)));
}

}  // namespace

int expected_highest_m(const BoundOrbit& orbit, double tolerance) {
  const double highest = 2 + e_folds(tolerance) / e_folds_per_l(orbit);
  return std::clamp(static_cast<int>(highest), 5, highest_bound_m);
}

double expected_seconds(const BoundOrbit& orbit, int m, double tolerance, bool derivative) {
  const double digits = e_folds(tolerance);
  const double e = orbit.e;
  const double tilt = std::sqrt(1 - orbit.cos_inclination * orbit.cos_inclination);
  const double shells = 3 + (0.25 + 0.6 * tilt) * digits / e_folds_per_l(orbit);
  const double l = m + 2 + shells / 2;
  const double lines = tilt > 0 ? 6 + 0.6 * tilt * digits : 1;
  double harmonics = 1;
  double samples = 3;
  if (e > 0) {
    // Near the separatrix the period lengthens, and its harmonics lie closer together.
    const double whirl = orbit.omega_phi / orbit.omega_r;
    const double decay = std::acosh(1 / e) - std::sqrt(1 - e * e);
    harmonics = 4 + std::sqrt(whirl * digits * l) / decay;
    samples = 10 + l * whirl * e + 1.5 * harmonics;
  }
  const double seconds =
      shells * lines * harmonics * (seconds_per_mode * (1 + l / 40) + seconds_per_sample * samples);
  return derivative ? solves_per_derivative * seconds : seconds;
}

double expected_term_seconds(const BoundOrbit& orbit, int m, double tolerance, bool derivative) {
  return expected_seconds(orbit, m, tolerance * std::exp(std::max(m - 4, 0) * e_folds_per_l(orbit)),
                          derivative);
}

double expected_total_seconds(const BoundOrbit& orbit, double tolerance, bool derivative) {
  const int highest = expected_highest_m(orbit, tolerance);
  double seconds = 0;
  for (int m = 0; m <= highest; ++m)
    seconds += expected_term_seconds(orbit, m, tolerance, derivative);
  return seconds;
}

}  // namespace gyroflux
