#include "gyroflux/paths/passage.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/tabulated.hpp"

namespace gyroflux {

// The quadrupole formula gives 8 / r^4 for a radial fall, and 13 / r^4 for a circle.
double PassageSurvey::psi4_scale() const { return 4 / std::pow(std::max(inner_radius, 5.5), 4); }

Passage without_helix(Passage passage) {
  if (has_helix(passage.dynamics)) passage.dynamics = Dynamics::T;
  return passage;
}

Motion motion_of(const Passage& passage) {
  Motion motion{passage.dynamics, passage.a};
  if (!passage.torque.coefficients.empty()) {
    motion.force = [&passage](const LocalBody& local, SpinningBody& rate) {
      add_radiation_reaction(passage, local, rate);
    };
  }
  return motion;
}

Track passage_track(const Passage& passage, double step, const TrackEnd& has_begun,
                    const TrackEnd& has_ended) {
  if (passage.course == Course::File) return tabulated_track(passage, step, has_begun, has_ended);
  const Motion motion = motion_of(passage);
  const SpinningBody anchor = body_of(passage.anchor);
  return joined(follow(motion, anchor, -step, has_begun), follow(motion, anchor, step, has_ended));
}

}  // namespace gyroflux
