#pragma once

#include <cmath>
#include <random>
#include <string>

#include "gyroflux/math/sentence.hpp"
#include "gyroflux/orbit/bound_orbit.hpp"

namespace gyroflux::testing {

inline BoundOrbit bound_orbit(double a, double sigma, double p, double e,
                              double cos_inclination = 1) {
  return find_bound_orbit(
             {Dynamics::T, a, sigma, BoundLocator::SemilatusRectum, p, e, cos_inclination})
      .orbit.value();
}

inline std::string describe(const BoundOrbit& orbit) {
  return sentence("a = ", orbit.a, ", sigma = ", orbit.sigma, ", p = ", orbit.p, ", e = ", orbit.e,
                  ", cos_inclination = ", orbit.cos_inclination);
}

/// An inclined geodesic, or an equatorial orbit with |sigma| <= 1, for |a| <= 0.99. Its distance
/// above the separatrix is log-uniform between `nearest` and `farthest`.
inline BoundOrbit random_bound_orbit(std::mt19937& random, bool inclined, double largest_e,
                                     double nearest, double farthest) {
  const auto uniform = [&random](double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random);
  };
  while (true) {
    const BoundRequest request{.a = 0.99 * std::sin(uniform(-pi, pi)),
                               .sigma = inclined ? 0 : uniform(-1, 1),
                               .locator = BoundLocator::AboveSeparatrix,
                               .value = std::exp(uniform(std::log(nearest), std::log(farthest))),
                               .e = uniform(0, largest_e),
                               .cos_inclination = inclined ? uniform(0.02, 1) : 1};
    if (const auto orbit = find_bound_orbit(request).orbit) return *orbit;
  }
}

}  // namespace gyroflux::testing
