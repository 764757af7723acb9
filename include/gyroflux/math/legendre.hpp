#pragma once

#include <array>

namespace gyroflux {

inline constexpr int gauss_points = 16;
using GaussValues = std::array<double, gauss_points>;

/// Gauss's rule on (-1, 1).
struct GaussRule {
  GaussValues nodes;
  GaussValues weights;
  /// Row n takes the values at the nodes to the coefficient of P_n in their polynomial.
  std::array<GaussValues, gauss_points> to_legendre;
};

const GaussRule& gauss_rule();

/// The spherical Bessel functions j_0(k) to j_15(k), for any real k. The integral of
/// P_n(x) exp(-i k x) over (-1, 1) is 2 (-i)^n j_n(k).
GaussValues spherical_bessels(double k);

}  // namespace gyroflux
