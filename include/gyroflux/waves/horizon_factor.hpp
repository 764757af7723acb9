#pragma once

#include <cmath>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// The flux into the horizon of a spheroidal mode with the eigenvalue lambda, over omega |Z_hor|^2
/// (Teukolsky and Press 1974).
template <class Number>
Number horizon_factor(double a, int m, const Number& omega, const Number& lambda) {
  const double gap2 = (1 - a) * (1 + a);
  const double diameter = 2 + 2 * std::sqrt(gap2);
  const Number k = omega - m * a / diameter;
  const double e2 = gap2 / (4 * diameter * diameter);
  const Number q = a * omega;
  const Number mixed = q * (m - q);
  // The squared modulus of the Teukolsky-Starobinsky constant.
  const Number starobinsky =
      ((lambda + 2) * (lambda + 2) + 4 * mixed) * (lambda * lambda + 36 * mixed) +
      (2 * lambda + 3) * 48 * q * (2 * q - m) + 144 * omega * omega * gap2;
  const double area = diameter * diameter;
  return 256 * area * area * diameter * k * (k * k + 4 * e2) * (k * k + 16 * e2) /
         (2 * pi * starobinsky);
}

}  // namespace gyroflux
