#pragma once

#include <vector>

namespace gyroflux {

/// The lowest l of a spin -2 harmonic of order m >= 0.
constexpr int lowest_l(int m) { return m > 2 ? m : 2; }

/// The spin -2 spherical harmonics Y_lm(theta, phi = 0), of unit norm on the sphere, for m >= 0 and
/// the `count` values of l from lowest_l(m) up.
std::vector<double> spin_harmonics(int m, int count, double theta);

}  // namespace gyroflux
