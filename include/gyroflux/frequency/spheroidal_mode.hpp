#pragma once

#include <span>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/source/source_weights.hpp"

namespace gyroflux {

/// One flux of one mode.
struct FluxTerm {
  double value = 0;
  double round_off = 0;  ///< absolute
  /// Its size if nothing in the source cancelled. Unlike the value, which dips where the mass and
  /// the spin radiate against each other, this decays smoothly with l.
  double ceiling = 0;
};

/// The radiation in one spheroidal harmonic.
struct SpheroidalMode {
  Complex amplitude;  ///< Z_inf
  FluxTerm infinity, horizon;
};

/// Solves the radial equation with the body's `source`. `basis` holds the spherical harmonics on
/// the equator that `harmonic` is expanded in.
SpheroidalMode spheroidal_mode(const CircularOrbit& orbit, int m, const SourceWeights& source,
                               const Spheroidal& harmonic, std::span<const HarmonicValue> basis);
SpheroidalMode spheroidal_mode(const CircularOrbit& orbit, int m, const QuadrupoleWeights& source,
                               const Spheroidal& harmonic, std::span<const HarmonicValue> basis);

}  // namespace gyroflux
