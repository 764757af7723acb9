#pragma once

#include "gyroflux/math/numbers.hpp"

// From mode amplitudes to strain and fluxes. Throughout, omega = m Omega is the mode's frequency.
namespace gyroflux {

/// H_lm = 2 Z_lm / omega^2
Complex strain_amplitude(Complex amplitude, double omega);

/// F_lm = |Z_lm|^2 / (2 pi omega^2)
double flux_at_infinity(Complex amplitude, double omega);

/// The flux into the horizon of the spheroidal mode with eigenvalue lambda and amplitude Z_hor.
double flux_at_horizon(Complex amplitude, double a, int m, double omega, double lambda);

/// The leading post-Newtonian term of F_lm at the frequency parameter x.
double leading_order_flux(int l, int m, double x);

}  // namespace gyroflux
