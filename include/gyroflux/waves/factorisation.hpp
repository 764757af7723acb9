#pragma once

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// What is left of a strain multipole in the form of Damour, Iyer and Nagar (arXiv:0811.2069),
///   H_lm = H_lm^Newton(x) S T_lm exp(i delta) rho^l.
/// The source S is E for even l + m, and (J - sigma) sqrt(x) for odd. With k = m Omega the tail is
///   T_lm = Gamma(l + 1 - 2ik) / Gamma(l + 1) exp(pi k + 2ik ln(2 k r0)),   r0 = 2 / sqrt(e).
struct ResidualMultipole {
  double rho = missing;
  double delta = missing;  ///< from -pi to pi
};

/// Both are missing where the Newtonian multipole underflows.
ResidualMultipole residual_multipole(const CircularOrbit& orbit, int l, int m, Complex strain);

}  // namespace gyroflux
