#pragma once

#include <string>

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// The tightest tolerance that the frequency-domain solver accepts.
inline constexpr double tightest_frequency_tolerance = 1e-12;

/// The solver's range. An orbit must also lie outside the light ring.
inline constexpr double largest_frequency_spin = 0.999;  ///< |a|
inline constexpr double largest_frequency_radius = 1e6;
inline constexpr int highest_frequency_m = 500;

/// Why the solver refuses this case; empty if it does not. Nothing is computed.
std::string frequency_domain_refusal(const CircularOrbit& orbit, int m, double tolerance);

/// Both fluxes of one m >= 1, summed over l to the relative `tolerance`. Where that cannot be met,
/// `shortfall` says why and the errors say what was reached. Outside the solver's range there is
/// only a `shortfall`. A flux that underflows is zero, with an error of one and a `shortfall`.
/// Throws std::invalid_argument for m < 1 or a tolerance that is not positive.
ModeFlux frequency_domain_flux(const CircularOrbit& orbit, int m, double tolerance);

/// The same with dF/dsigma, at fixed x for Locator::Frequency and at fixed r otherwise. A
/// derivative falls short if its error exceeds the tolerance, or 1e-8 if that is larger, measured
/// against the larger of itself and its flux.
ModeFlux frequency_domain_flux_and_derivative(const CircularOrbit& orbit, int m, double tolerance,
                                              Locator fixed);

}  // namespace gyroflux
