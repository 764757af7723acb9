#pragma once

#include <array>
#include <vector>

#include "gyroflux/orbit/worldline.hpp"
#include "gyroflux/source/source_weights.hpp"

namespace gyroflux {

/// The source of a body at one time tau of the HH_S slices. For smooth g,
///   integral of s g sin(theta) dy dtheta = sum over j + k <= 3 of w[j][k] d_y^j d_theta^k g
/// at the body.
struct MovingBody {
  double y = 0;
  SourceWeights weights{};
  double latitude = 0;  ///< theta - pi/2

  void add(double share, const MovingBody& other);
};

/// The source times exp(i m Omega_phi tau), which repeats with the radial period.
struct PeriodicWeights {
  double start = 0;  ///< tau at the first sample, which is at periapsis
  double period = 0;
  std::vector<MovingBody> samples;  ///< even in tau, and so close that at() loses no accuracy

  MovingBody at(double tau) const;
};

/// For an orbit on the equator, and the slices with S = `scri`.
PeriodicWeights periodic_weights(const BoundOrbit& orbit, int m, double scri);

}  // namespace gyroflux
