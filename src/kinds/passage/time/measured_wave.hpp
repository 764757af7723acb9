#pragma once

#include <optional>

#include "encounter_ends.hpp"

namespace gyroflux {

/// One multipole of a run, and the part of it that is owed to its missing past.
struct CompletedWave {
  WaveMode mode;
  WaveMode past;
  std::optional<Radiated> beyond{};  ///< the window, if that need not be extrapolated
};

/// Absolute errors. Those of the series hold at any valid time.
struct WaveDoubt {
  double psi4 = 0;
  double news = 0;
  double strain = 0;
  Radiated totals;
  /// The integral of |m h dh/du| / (16 pi), by which a relative error of the waves moves J.
  double gross_angular_momentum = 0;
};

struct MeasuredWave {
  WaveMode mode;  ///< with the totals of the whole passage, and its peak
  WaveDoubt doubt;
};

/// The doubt is against `coarse`, which has the same samples. None counts as no waves at all.
MeasuredWave measure_wave(const CompletedWave& fine, const std::optional<CompletedWave>& coarse,
                          const WaveWindow& window, const EncounterEnds& ends);

/// The sum of `factor` times `other` and `mode`, in both series.
WaveMode superposed(WaveMode mode, Complex factor, const WaveMode& other);

/// Sets the errors of the peak's time and frequency, from those of the strain and of its rate.
void bound_peak(WaveMode& mode, double strain_doubt, double news_doubt, TimeSpan valid);

}  // namespace gyroflux
