#pragma once

#include "gyroflux/orbit/bound_motion.hpp"
#include "gyroflux/orbit/spinning_body.hpp"

namespace gyroflux {

/// A body at one event of any path, with its four-velocity.
struct WorldlineEvent {
  SpinningBody body;
  Vector4 velocity{};
};

/// The same event, from Boyer-Lindquist to ingoing coordinates.
WorldlineEvent to_ingoing(double a, const WorldlineEvent& point);

/// The body on a bound orbit, in Boyer-Lindquist coordinates. At t = phi = 0 it is at periapsis
/// and on the equator, heading north if the orbit is inclined.
class BoundWorldline {
 public:
  explicit BoundWorldline(const BoundOrbit& orbit) : orbit_(orbit), motion_(orbit) {}

  /// At any value of the radial phase, which grows by 2 pi from one periapsis to the next.
  WorldlineEvent at_phase(double phase) const;
  WorldlineEvent at_time(double t) const;

  const BoundOrbit& orbit() const { return orbit_; }
  const BoundMotion& motion() const { return motion_; }

 private:
  BoundOrbit orbit_;
  BoundMotion motion_;
};

}  // namespace gyroflux
