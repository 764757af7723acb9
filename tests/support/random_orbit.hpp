#pragma once

#include <cmath>
#include <random>

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux::testing {

/// An orbit with |sigma| <= 1 and |a| <= 0.998. Its distance from the light ring,
/// in units of the ring's radius, is log-uniform between `nearest` and `farthest`.
inline CircularOrbit random_orbit(std::mt19937& random, Dynamics dynamics, double nearest,
                                  double farthest, double quadrupole = 0) {
  const auto uniform = [&random](double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random);
  };
  while (true) {
    const double a = 0.998 * std::sin(uniform(-pi, pi));
    const double sigma = uniform(-1, 1);
    const double light_ring = 2 * (1 + std::cos(2 * std::acos(-a) / 3));
    const double r = light_ring * (1 + std::exp(uniform(std::log(nearest), std::log(farthest))));
    if (const auto orbit = find_orbit({dynamics, a, sigma, Locator::Radius, r, quadrupole}).orbit)
      return *orbit;
  }
}

}  // namespace gyroflux::testing
