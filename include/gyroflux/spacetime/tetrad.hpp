#pragma once

#include <array>

#include "gyroflux/math/jet.hpp"

namespace gyroflux {

/// Boyer-Lindquist components (t, r, theta, phi), each expanded about one point.
using JetVector = std::array<Jet, 4>;

/// The two legs of Kinnersley's tetrad that psi4 is built from, n and the conjugate of m, with the
/// spin coefficients of Teukolsky's source operator. The signature is (-+++).
struct Tetrad {
  Jet z;       ///< r - i a cos(theta)
  Jet volume;  ///< sqrt(-g) = Sigma sin(theta)
  JetVector n, mbar;
  JetVector n_lower, mbar_lower;
  Jet alpha, beta, gamma, mu, pi, tau;
};

/// The tetrad near the point (r, pi/2) of Kerr.
Tetrad equatorial_tetrad(double a, double r);

}  // namespace gyroflux
