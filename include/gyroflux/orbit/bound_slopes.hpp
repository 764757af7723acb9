#pragma once

#include <array>
#include <string>
#include <string_view>

#include "gyroflux/orbit/bound_orbit.hpp"

// The derivatives of a bound orbit in sigma. On the equator they are taken at the orbit's own
// sigma. Off it they are taken at sigma = 0, since that orbit is linear in sigma.
namespace gyroflux {

/// What stays the same while sigma changes.
enum class HeldFixed : int {
  TurningPoints,  ///< p, e and cos_inclination
  Frequencies,    ///< those of the motions that the orbit has
  Geodesic        ///< the virtual geodesic, which exists to first order in sigma
};

inline constexpr std::array<std::string_view, 3> held_fixed_names = {"turning_points",
                                                                     "frequencies", "geodesic"};

/// A derivative in sigma, and its absolute error.
struct Slope {
  double value = missing;
  double error = missing;
};

struct OrbitSlopes {
  Slope energy, angular_momentum, carter_constant, omega_r, omega_theta, omega_phi;
  std::string shortfall;  ///< why they diverge, or do not exist; otherwise empty
};

/// Why this orbit has no such derivative; empty if it has.
std::string slope_refusal(const BoundOrbit& orbit, HeldFixed held);

OrbitSlopes orbit_slopes(const BoundOrbit& orbit, HeldFixed held = HeldFixed::TurningPoints);

}  // namespace gyroflux
