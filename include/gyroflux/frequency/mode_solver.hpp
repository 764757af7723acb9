#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// The tightest tolerance that the frequency-domain solver accepts.
inline constexpr double tightest_frequency_tolerance = 1e-12;

/// Both fluxes of one m >= 1, summed over l to the relative `tolerance`. Where that cannot be met,
/// or outside the solver's range, `shortfall` says why.
ModeFlux frequency_domain_flux(const CircularOrbit& orbit, int m, double tolerance);

/// The same with dF/dsigma, at fixed x for Locator::Frequency and at fixed r otherwise.
ModeFlux frequency_domain_flux_and_derivative(const CircularOrbit& orbit, int m, double tolerance,
                                              Locator fixed);

}  // namespace gyroflux
