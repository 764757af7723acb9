#pragma once

#include <vector>

#include "gyroflux/paths/window.hpp"
#include "gyroflux/waves/wave_mode.hpp"

// A run has no source before its lead-in. What the body sent out before that still arrives in the
// window, scattered back by the hole's field. For a quadrupole Q that was switched on a time U ago
// it is a strain of the order of M Q / U^3, which is not small if the body comes from far away.
namespace gyroflux {

/// That strain, of one m >= 0: the sum over q of amplitudes[l][q] exp(-rates[q] (u - origin)).
struct MissingPast {
  int m = 0;
  double origin = 0;
  std::vector<double> rates;
  std::vector<std::vector<Complex>> amplitudes;  ///< from the lowest l up, as far as they matter

  /// At the samples of `mode`, which has this m.
  WaveMode sampled_as(const WaveMode& mode) const;
};

/// For a run on the slices with S = `scri`, of the path or of its mirror image. It holds from the
/// window's first sample on.
MissingPast missing_past(const Passage& passage, const WaveWindow& window, int m,
                         const LeadIn& lead, double scri, bool is_mirrored);

}  // namespace gyroflux
