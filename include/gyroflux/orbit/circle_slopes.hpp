#pragma once

#include "gyroflux/orbit/bound_slopes.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// The derivatives in sigma of E, J and Omega, at fixed x for Locator::Frequency and otherwise at
/// fixed r. They are central differences, under any dynamics.
OrbitSlopes circle_slopes(const CircularOrbit& orbit, Locator fixed);

}  // namespace gyroflux
