#pragma once

#include <compare>
#include <optional>
#include <string>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/dynamics.hpp"

namespace gyroflux {

/// The range of bound orbits.
inline constexpr double largest_eccentricity = 0.99;
inline constexpr double smallest_cos_inclination = 0;
inline constexpr double largest_semilatus_rectum = 1e8;
inline constexpr double nearest_above_separatrix = 1e-6;

/// What singles out a bound orbit of a given shape: p, or p less the separatrix.
enum class BoundLocator : int { SemilatusRectum, AboveSeparatrix };

struct BoundRequest {
  Dynamics dynamics = Dynamics::T;
  double a = 0;
  double sigma = 0;
  BoundLocator locator = BoundLocator::SemilatusRectum;
  double value = 0;  ///< p, or the distance above the separatrix
  double e = 0;
  double cos_inclination = 1;

  auto operator<=>(const BoundRequest&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// An orbit that turns at the Boyer-Lindquist radii p / (1 +- e), and at sin(theta) =
/// cos_inclination. It is a geodesic, or has a spin under T along its angular momentum. On the
/// equator it is exact in sigma. Off it, every number is linear in sigma, and the turning points
/// are mean ones. Everything follows from a, sigma, p, e and cos_inclination. The frequencies are
/// per unit of t.
struct BoundOrbit {
  Dynamics dynamics = Dynamics::T;
  double a = 0;
  double sigma = 0;
  double p = missing;
  double e = 0;
  double cos_inclination = 1;
  double energy = missing;
  double binding_energy = missing;    ///< E - 1, to full relative precision
  double angular_momentum = missing;  ///< along the axis: orbit and spin
  double carter_constant = missing;   ///< Q, which is zero on the equator
  double omega_r = missing;
  double omega_theta = missing;  ///< missing for a spinning body on the equator
  double omega_phi = missing;
  double separatrix = missing;
};

inline bool is_linear_in_spin(const BoundOrbit& orbit) {
  return orbit.sigma != 0 && orbit.cos_inclination < 1;
}

/// An orbit, or the reason that there is none.
struct BoundSearch {
  std::optional<BoundOrbit> orbit;
  std::string reason;
};

/// What is wrong with a request, and what works instead. Empty if it is valid.
std::string bound_request_fault(const BoundRequest& request);

/// Throws std::invalid_argument with the bound_request_fault, if there is one.
BoundSearch find_bound_orbit(const BoundRequest& request);

/// The p at which the stable orbits of this shape end, coming in from far away. It ignores the
/// request's locator and value, and otherwise throws as find_bound_orbit does.
double separatrix(const BoundRequest& request);

}  // namespace gyroflux
