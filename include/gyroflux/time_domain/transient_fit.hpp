#pragma once

#include <optional>
#include <vector>

#include "gyroflux/evolution/settling.hpp"

// After its start the equation is linear with a constant source. So a signal is its limit, plus
// ringing that a short recurrence predicts, plus a tail that falls as a power of time. Fitting all
// three gives the limit long before the signal has reached it.
namespace gyroflux {

struct FitSetting {
  double spacing = 0;      ///< of the samples
  double frequency = 0;    ///< of the frame, in which the tail turns
  double echoes_end = 0;   ///< by when the start-up has come back off the hole
  double tail_origin = 0;  ///< about when it was sent out
  double tolerance = 0;
};

/// The limits of a signal's amplitudes.
struct Limits {
  std::vector<Complex> amplitudes;
  /// The same from three shorter stretches. Two would sometimes agree with it by chance.
  std::vector<std::vector<Complex>> earlier;
  std::vector<Complex> scatter;  ///< three standard errors of each fit
};

/// An amplitude that has settled by itself is averaged as by settled_amplitudes. Nothing if the
/// signal is too short, or as soon as the limits are seen to be in doubt by over `most_doubt` of
/// their norm.
std::optional<Limits> fitted_limits(const Signal& signal, const FitSetting& setting,
                                    double most_doubt);

}  // namespace gyroflux
