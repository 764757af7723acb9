#pragma once

#include <vector>

namespace gyroflux {

/// A spin -2 spheroidal harmonic X = sum_l coefficients[l - lowest_l(m)] Y_lm, of unit norm.
struct Spheroidal {
  double lambda = 0;  ///< (l + 2)(l - 1) at q = 0
  std::vector<double> coefficients;
};

/// The `count` lowest harmonics for q = a omega, to round-off. Their expansions are equally long.
std::vector<Spheroidal> spheroidal_harmonics(int m, double q, int count);

/// One harmonic, for much less than the cost of all those up to it.
Spheroidal spheroidal_harmonic(int l, int m, double q);

}  // namespace gyroflux
