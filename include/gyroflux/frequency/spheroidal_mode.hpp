#pragma once

#include <span>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/source/source_weights.hpp"

namespace gyroflux {

/// The radiation in one spheroidal harmonic.
struct SpheroidalMode {
  Complex amplitude;  ///< Z_inf
  double infinity = 0;
  double horizon = 0;
  double round_off = 0;  ///< absolute, of `infinity`
  double round_off_horizon = 0;
};

/// Solves the radial equation with the body's `source`. `basis` holds the spherical harmonics on
/// the equator that `harmonic` is expanded in.
SpheroidalMode spheroidal_mode(const CircularOrbit& orbit, int m, const SourceWeights& source,
                               const Spheroidal& harmonic, std::span<const HarmonicValue> basis);

}  // namespace gyroflux
