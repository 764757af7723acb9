#pragma once

#include <functional>
#include <optional>

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// dF/dsigma of one flux by a central difference, with the two parts of its absolute error.
struct SpinDerivative {
  double value = 0;
  double truncation = 0;  ///< the distance to the formula of the next lower order
  double noise = 0;       ///< from the errors of the fluxes

  double relative_error() const;

  /// Whether the error is within `tolerance` of the larger of the derivative and the `flux`.
  bool meets(double tolerance, double flux) const;
};

struct SpinDerivatives {
  SpinDerivative infinity, horizon;
};

/// Differentiates the fluxes of the mode m, at fixed x for Locator::Frequency and at fixed r
/// otherwise. The spacing shrinks until more would gain little. Nothing if there are no neighbours.
std::optional<SpinDerivatives> spin_derivatives(
    const CircularOrbit& orbit, int m, Locator fixed,
    const std::function<ModeFlux(const CircularOrbit&)>& flux_of);

}  // namespace gyroflux
