#pragma once

#include "gyroflux/orbit/bound_slopes.hpp"
#include "gyroflux/orbit/followed_orbit.hpp"
#include "gyroflux/orbit/spinning_body.hpp"

namespace gyroflux {

/// An orbit, with the direction in which a derivative in sigma moves it. An orbit that is linear in
/// sigma stands here as its geodesic.
struct SpinVariation {
  Extended a;
  Dual sigma;
  OrbitShape<Dual> turning;
  SpinModel model;
  /// The relative error of the direction, which grows without bound where the derivative diverges.
  double doubt = 0;

  FollowedOrbit<Dual> followed() const { return {a, sigma, turning, model}; }
};

/// With no change at all, for values alone.
SpinVariation unvaried(const BoundOrbit& orbit);

/// The orbit must have no slope_refusal.
SpinVariation spin_variation(const BoundOrbit& orbit, HeldFixed held);

/// Why the derivatives are out of reach, if that direction is in too much doubt; otherwise empty.
std::string divergence_of(const SpinVariation& variation);

/// The orbit with its sigma taken away if it is linear in sigma, and otherwise as it is.
BoundOrbit expansion_point(const BoundOrbit& orbit);

/// The means over Mino time of both motions.
struct OrbitMeans {
  explicit OrbitMeans(const FollowedOrbit<Dual>& orbit)
      : radial(means_of(orbit.radial)), polar(means_of(orbit.polar)) {}

  LibrationMeans<Dual> radial, polar;

  Dual time_rate() const { return radial.time_rate + polar.time_rate; }
  Dual azimuth_rate() const { return radial.azimuth_rate + polar.azimuth_rate; }
  /// Omega_r, Omega_theta and Omega_phi.
  std::array<Dual, 3> frequencies() const {
    return {radial.frequency / time_rate(), polar.frequency / time_rate(),
            azimuth_rate() / time_rate()};
  }
};

/// The step in p alone that leaves the separatrix of geodesics, which is at `p`, as far as `step`.
Extended separatrix_equivalent(Extended a, Extended p, Extended e, Extended cos_inclination,
                               const OrbitShape<Extended>& step);

/// The derivative in sigma of the separatrix of geodesics, which is at `p`.
Extended separatrix_slope(Extended a, Extended p, Extended e, Extended cos_inclination);

/// The body at t = 0. Off the equator its spin is along the orbit's angular momentum, and its state
/// is right to first order in sigma.
SpinningBody starting_body(const BoundOrbit& orbit);

}  // namespace gyroflux
