#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// Both fluxes summed over l and m to the relative `tolerance`, on one core. Where that cannot be
/// met, `shortfall` says why.
ModeFlux total_flux(const CircularOrbit& orbit, double tolerance);

/// The same with dF/dsigma, at fixed x for Locator::Frequency and at fixed r otherwise.
ModeFlux total_flux_and_derivative(const CircularOrbit& orbit, double tolerance, Locator fixed);

}  // namespace gyroflux
