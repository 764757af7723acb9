#include "gyroflux/frequency/bound_cost.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/frequency/cost_model.hpp"

namespace gyroflux {
namespace {

constexpr CostFeatures cost_weights = {
    -6.857, -0.636, -0.668, -0.458, 0.215, -4.600, 0.572, 0.143, 0.104, 1.433, 1.142, 0.311, 0.417,
    1.181,  -4.903, 1.602,  -0.371, 1.691, 0.744,  1.172, 0.854, 0.615, 0.815, 0.234, 0.875};

double e_folds(double tolerance) { return -std::log(std::min(tolerance, 1e-2)); }

/// The flux falls from one l to the next by about twice the frequency parameter at periapsis.
double e_folds_per_l(const BoundOrbit& orbit) {
  const double periapsis = orbit.p / (1 + orbit.e);
  const double omega = 1 / (periapsis * std::sqrt(periapsis) + orbit.a * orbit.cos_inclination);
  return -std::log(std::min(0.8, 2 * std::cbrt(omega * omega)));
}

double modelled_seconds(const CostFeatures& features) {
  return std::exp(std::inner_product(features.begin(), features.end(), cost_weights.begin(), 0.0));
}

}  // namespace

int expected_highest_m(const BoundOrbit& orbit, double tolerance) {
  const double highest = 2 + e_folds(tolerance) / e_folds_per_l(orbit);
  return std::clamp(static_cast<int>(highest), 5, highest_bound_m);
}

CostFeatures cost_features(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                           bool is_term) {
  const double fall = e_folds_per_l(orbit);
  // The e-folds through which this m must be followed, and the logarithms of what they cost.
  const double depth = e_folds(tolerance) - (is_term ? std::max(m - 2, 0) * fall : 0);
  const double digits = std::log(8 + std::max(depth, -4.0));
  const double order = std::log(m + 3);
  const double shells = -std::log(fall);
  const double e = orbit.e;
  const double eccentric = e > 0 ? 1 : 0;
  const double harmonics =
      e > 0 ? std::log(0.2 + 1 / (std::acosh(1 / e) - std::sqrt(1 - e * e))) : 0;
  // Near the separatrix the period lengthens, and its harmonics lie closer together.
  const double whirl = eccentric * std::log(orbit.omega_phi / orbit.omega_r);
  const double inclined = orbit.cos_inclination < 1 ? 1 : 0;
  const double tilt = std::sqrt(1 - orbit.cos_inclination * orbit.cos_inclination);
  const double is_varied = derivative || is_linear_in_spin(orbit) ? 1 : 0;
  const double is_exact = orbit.sigma != 0 && inclined == 0 ? 1 : 0;
  return {1,
          digits,
          order,
          shells,
          shells * order,
          eccentric,
          harmonics,
          harmonics * harmonics,
          harmonics * order,
          eccentric * digits,
          eccentric * order,
          eccentric * shells,
          whirl,
          whirl * e,
          inclined,
          tilt,
          tilt * tilt,
          inclined * digits,
          inclined * order,
          inclined * shells,
          inclined * eccentric,
          tilt * std::abs(orbit.a),
          is_varied,
          is_exact,
          m == 0 ? 1.0 : 0.0};
}

double expected_seconds(const BoundOrbit& orbit, int m, double tolerance, bool derivative) {
  return modelled_seconds(cost_features(orbit, m, tolerance, derivative, false));
}

double expected_term_seconds(const BoundOrbit& orbit, int m, double tolerance, bool derivative) {
  return modelled_seconds(cost_features(orbit, m, tolerance, derivative, true));
}

double expected_total_seconds(const BoundOrbit& orbit, double tolerance, bool derivative) {
  const int highest = expected_highest_m(orbit, tolerance);
  double seconds = 0;
  for (int m = 0; m <= highest; ++m)
    seconds += expected_term_seconds(orbit, m, tolerance, derivative);
  return seconds;
}

}  // namespace gyroflux
