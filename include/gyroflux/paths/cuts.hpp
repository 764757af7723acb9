#pragma once

#include <optional>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/paths/passage.hpp"

// The wave equation is linear. So the stress-energy is multiplied by windows that add up to one,
// and each piece is solved by itself. What one piece sends out on being switched off, the next
// takes back on being switched on.
namespace gyroflux {

/// Where one piece gives way to the next, in the time T of a track.
struct Cut {
  double time = 0;
  double width = 0;

  double begin() const { return time - smooth_step_reach * width; }
  double end() const { return time + smooth_step_reach * width; }
  double share_after(double at) const { return smooth_step((at - time) / width); }
};

/// One piece of a path, or with no cuts the whole of it.
struct PathPiece {
  std::optional<Cut> rise, fall;
  double inner_radius = 0;
  double outer_radius = 0;          ///< as far as its window is high enough to matter
  double start_radius = 0;          ///< as far as it has any source
  double fastest = 0;               ///< angular speed
  std::vector<double> milestone{};  ///< a BodyState where it rises, if the survey kept one

  double window(double time) const {
    return (rise ? rise->share_after(time) : 1) * (fall ? 1 - fall->share_after(time) : 1);
  }
  bool has_source(double time) const {
    return !(rise && time < rise->begin()) && !(fall && time > fall->end());
  }
};

/// From this energy on, a body that is captured is cut close to the hole.
inline constexpr double fast_energy = 1.04;

/// Chooses the pieces from the track that the survey saw, which has the step `step`. They are the
/// same for every m and tolerance. A path that would gain nothing by them has none.
PathCuts cut_path(const Passage& passage, const Track& track, double step);

inline int piece_count(const PathCuts& cuts) { return static_cast<int>(cuts.inner_radii.size()); }
PathPiece piece_of(const PathCuts& cuts, int index);

/// Of the body about the hole, radial motion included.
double angular_speed(const WorldlineEvent& event);

}  // namespace gyroflux
