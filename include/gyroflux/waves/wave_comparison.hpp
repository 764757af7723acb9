#pragma once

#include <span>

#include "gyroflux/waves/wave_mode.hpp"

namespace gyroflux {

/// The largest modulus of one of the mode's series, at the samples within `span`.
double highest(const WaveMode& mode, const std::vector<Complex>& series, TimeSpan span);

/// Bounds the error of psi4 between its samples.
double interpolation_error(const WaveMode& mode, TimeSpan span);

/// The one among `modes` with the same l and m, or null.
const WaveMode* find_twin(std::span<const WaveMode> modes, const WaveMode& mode);

/// How far two calculations of one multipole are apart.
struct WaveDistance {
  double psi4 = 0;  ///< at any time
  double strain = 0;
  double energy = 0;
};

/// They have the same samples. `coarse` may be null, which counts as no waves at all.
WaveDistance distance(const WaveMode& fine, const WaveMode* coarse, TimeSpan radiating,
                      TimeSpan valid);

}  // namespace gyroflux
