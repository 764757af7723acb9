#pragma once

#include <functional>
#include <limits>

#include "gyroflux/waves/bound_flux.hpp"

namespace gyroflux {

/// Which terms of a two-sided series to take. Its terms may have lobes with zeros between them, so
/// an end is judged by the sums over its last two blocks, never by one small term.
struct SeriesPlan {
  int first = 0, last = 0;  ///< always taken
  int lowest = std::numeric_limits<int>::min(), highest = std::numeric_limits<int>::max();
  int block = 2;  ///< wide enough not to fit into a zero
  /// A fall from one block to the next by more than this factor is taken for a dip.
  double fastest_decay = 0;
  /// Down to this index the terms may level off, and are not trusted to keep falling.
  int plateau = std::numeric_limits<int>::max();
  /// Whether the series may rise from nothing, so that it can end only where its first channel
  /// falls.
  bool may_rise = false;
};

struct SeriesSizes {
  Channels sum{};        ///< of the magnitudes of the terms taken
  Channels remainder{};  ///< bounds the terms left out between `lowest` and `highest`
};

/// Takes terms outward in both directions, until the remainder on each side is within `allowed` in
/// every channel. `term` does the summing, and returns the magnitudes of what it has added.
SeriesSizes walk_series(const SeriesPlan& plan, const std::function<Channels(int)>& term,
                        const std::function<Channels()>& allowed);

}  // namespace gyroflux
