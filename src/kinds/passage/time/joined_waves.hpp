#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gyroflux/paths/window.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"

// The waves of a passage's pieces, as one series for each multipole.
namespace gyroflux {

/// The times of the first and the last sample of the whole passage.
TimeSpan kept_span(const WaveWindow& window);

/// The frequency up to which a run keeps the multipole that is `index` above the lowest.
double filter_band(const WaveWindow& window, int m, int index, int refinement);

/// Brings the strain smoothly to rest at `end`, over 2 smooth_step_reach widths.
void taper(WaveMode& mode, double end, double width);

/// `part` has some of the samples of `sum`.
void add_part(WaveMode& sum, double factor, const WaveMode& part);

/// The multipoles that the finest run of any piece has, with no waves. What a piece sends out at a
/// cut must be taken back, so they end where the grids do, or a spectrum that is cut short.
std::vector<WaveMode> blank_multipoles(std::span<const FinestRuns> pieces,
                                       const WaveWindow& window);

/// The shares of the error that each piece is to blame for, in no particular unit.
struct Blame {
  std::vector<double> psi4;
  std::vector<double> energy;
};

/// `sums` are the listed multipoles of the whole.
Blame blame_of(std::span<const FinestRuns> pieces, std::span<const WaveMode> sums, TimeSpan valid);

}  // namespace gyroflux
