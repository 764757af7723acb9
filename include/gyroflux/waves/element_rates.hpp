#pragma once

#include "gyroflux/orbit/bound_slopes.hpp"
#include "gyroflux/waves/bound_flux.hpp"

namespace gyroflux {

/// How the orbit changes, per unit of t and of the mass ratio, with sigma held fixed.
struct ElementRates {
  Rate p, e, cos_inclination;
};

/// From the `total` over all m, at infinity and on the horizon together. A circle stays a circle,
/// and an equatorial orbit stays on the equator.
ElementRates element_rates(const BoundOrbit& orbit, const BoundFlux& total);

/// The derivatives of those rates in sigma. The total must have its own, with the same thing held.
ElementRates element_rate_slopes(const BoundOrbit& orbit, const BoundFlux& total,
                                 HeldFixed held = HeldFixed::TurningPoints);

}  // namespace gyroflux
