#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gyroflux/paths/passage.hpp"

// A passage that follows a user's table.
namespace gyroflux {

/// In Boyer-Lindquist coordinates, with t rising.
struct WorldlineTable {
  std::vector<SpinningBody> rows;
  bool has_momentum = false;  ///< or else p follows from the path and the spin condition
  bool has_spin = false;      ///< or else it is sigma, and aligned
  std::function<std::string(std::size_t row)> place;  ///< "path.csv:12"
};

/// As the functions of paths/courses.hpp.
std::string find_tabulated_path(Passage& passage, const WorldlineTable& table);

/// The table's own event at a time T.
WorldlineEvent tabulated_event(const Passage& passage, double time);

/// The Seam::jolt of giving way to free motion around `join`. `width` is negative at the start.
double seam_jolt(const Passage& passage, double join, double width);

/// passage_track for a table, which is continued at its ends by the equations of motion.
Track tabulated_track(const Passage& passage, double step, const TrackEnd& has_begun,
                      const TrackEnd& has_ended);

}  // namespace gyroflux
