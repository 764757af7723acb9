#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// Small oscillations in the orbital plane: the epicycle and, where the observer is free, the helix
/// (P) or the precession of V (OKS). Their squared frequencies in t are mean +- sqrt(discriminant).
struct RadialModes {
  double mean = 0;
  double discriminant = 0;
};

/// From the equations of motion, linearised by differences. Needs an orbit of a spin condition.
RadialModes radial_modes(const CircularOrbit& orbit);

/// Whether a spin makes a radial mode grow. At large spins that happens also where dE/dr > 0: the
/// two modes of P and OKS merge into a complex pair, and the closure of T passes through a pole.
bool has_growing_mode(const CircularOrbit& orbit);

}  // namespace gyroflux
