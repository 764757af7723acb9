#pragma once

#include <vector>

#include "gyroflux/orbit/track.hpp"
#include "gyroflux/source/moving_weights.hpp"

namespace gyroflux {

/// The source of one m along a track, at the track's own events.
struct TrackWeights {
  int m = 0;
  std::vector<double> tau;
  std::vector<double> v;
  std::vector<double> phi;          ///< phi~
  std::vector<MovingBody> samples;  ///< without exp(-i m phi~), so that they change slowly

  struct Moment {
    MovingBody body;  ///< with that factor
    double v = 0;
  };
  Moment at(double time) const;
};

/// For the slices with S = `scri`.
TrackWeights track_weights(double a, const Track& track, int m, double scri);

}  // namespace gyroflux
