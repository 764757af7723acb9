#pragma once

#include <array>

#include "gyroflux/math/jet.hpp"

namespace gyroflux {

/// Boyer-Lindquist components (t, r, theta, phi), each expanded about one point.
template <int Degree>
using BasicJetVector = std::array<BasicJet<Degree>, 4>;
using JetVector = BasicJetVector<Jet::degree>;

/// The two legs of Kinnersley's tetrad that psi4 is built from, n and the conjugate of m, with the
/// spin coefficients of Teukolsky's source operator. The signature is (-+++).
template <int Degree>
struct BasicTetrad {
  BasicJet<Degree> z;       ///< r - i a cos(theta)
  BasicJet<Degree> volume;  ///< sqrt(-g) = Sigma sin(theta)
  BasicJetVector<Degree> n, mbar;
  BasicJetVector<Degree> n_lower, mbar_lower;
  BasicJet<Degree> alpha, beta, gamma, mu, pi, tau;
};
using Tetrad = BasicTetrad<Jet::degree>;

/// The tetrad near the point (r, pi/2) of Kerr.
template <int Degree = Jet::degree>
BasicTetrad<Degree> equatorial_tetrad(double a, double r);

}  // namespace gyroflux
