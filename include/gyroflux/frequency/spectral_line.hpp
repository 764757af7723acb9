#pragma once

#include <optional>

#include "gyroflux/frequency/bound_mode.hpp"
#include "gyroflux/waves/lobed_series.hpp"

namespace gyroflux {

/// Where the lobes can lie among the modes of one (l, m, k) and one sign of the frequency. The
/// index is that sign times n, so it grows with |omega|.
struct SpectralLine {
  SeriesPlan plan;
  /// Far out, each term is about exp(-2 decay) of the one before, and none falls much faster.
  double decay = 0;
  /// Beyond `plan.last` the terms may rise again as far as this index, toward the hole's own
  /// frequency, and by many powers of ten.
  int ringing = 0;
  /// If the line reaches omega = m Omega_H, the index of that dip in the horizon flux, and of the
  /// superradiant lobe below it. Only a fast-spinning hole makes the dip wide.
  struct Corotation {
    int dip, lobe;
  };
  std::optional<Corotation> corotation;
};

/// m Omega_H, if it lies on this side and the hole spins fast enough to make a wide dip there.
std::optional<double> wide_corotation(double a, int m, int side);

/// For e > 0. `side` is 1 or -1, and a frequency of zero counts as positive. Empty if this side
/// begins so far beyond the lobes that all its modes are far below round-off.
std::optional<SpectralLine> spectral_line(const BoundOrbit& orbit, const BoundModeSolver& solver,
                                          int l, int m, int k, int side);

/// The same from the line's frequency at n = 0, and its turning frequencies.
std::optional<SpectralLine> spectral_line_around(const BoundOrbit& orbit, double centre,
                                                 const std::array<double, 2>& turning_frequencies,
                                                 int l, int m, int k, int side);

}  // namespace gyroflux
