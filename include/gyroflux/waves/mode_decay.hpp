#pragma once

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

struct CircularOrbit;

/// The limit of F_(m+1) / F_m for large m, of each flux.
struct ModeDecay {
  double infinity = missing;
  double horizon = missing;
  /// Of the polynomial in m that multiplies it. The spin's source has one derivative more than the
  /// mass's, so an amplitude is linear in m; with a quadrupole it is quadratic.
  int degree = 2;
};

/// A wave of high m cannot propagate between the two radii where the orbit's rotation has the speed
/// of light. Each flux is what tunnels from the body to one of them, whatever the body's source.
ModeDecay mode_decay(const CircularOrbit& orbit);

}  // namespace gyroflux
