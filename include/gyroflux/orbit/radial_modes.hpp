#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// Small oscillations in the orbital plane, under a spin condition whose observer is free: the
/// epicycle, and the helix (P) or the precession of V (OKS). Their squared frequencies in t are
/// mean +- sqrt(discriminant); where they have merged into a complex pair, one mode grows.
struct RadialModes {
  double mean = 0;
  double discriminant = 0;
};

/// From the equations of motion, linearised by differences; good to about 1e-9 of the larger
/// frequency. Needs an orbit of such a condition.
RadialModes radial_modes(const CircularOrbit& orbit);

/// Whether the two radial modes have merged and grow. dE/dr does not show this instability, which
/// P and OKS have at large spins. False for the dynamics with one radial mode.
bool has_growing_oscillation(const CircularOrbit& orbit);

}  // namespace gyroflux
