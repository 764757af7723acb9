#pragma once

#include <compare>
#include <optional>
#include <string>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/dynamics.hpp"

namespace gyroflux {

/// What singles out an orbit: its radius r, its frequency parameter x, or being the ISCO.
enum class Locator : int { Radius, Frequency, Isco };

struct OrbitRequest {
  Dynamics dynamics = Dynamics::T;
  double a = 0;
  double sigma = 0;
  Locator locator = Locator::Radius;
  double value = 0;       ///< r or x; zero for the ISCO
  double quadrupole = 0;  ///< C, for the quadrupole -C S^2 / mu that the spin induces; T only

  auto operator<=>(const OrbitRequest&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// A circular equatorial orbit, with G = c = M = 1 and unit conserved mass. Vector components are
/// contravariant, in Boyer-Lindquist coordinates; v^phi = omega v^t.
struct CircularOrbit {
  Dynamics dynamics = Dynamics::T;
  double a = 0;
  double sigma = 0;
  double r = missing;
  double x = missing;
  double omega = missing;
  double energy = missing;
  double binding_energy = missing;    ///< E - 1, to full relative precision
  double angular_momentum = missing;  ///< total: orbit and spin
  double vt = missing;
  double pt = missing;
  double pphi = missing;
  double observer_t = missing;  ///< V^t of V_a S^ab = 0; a unit vector, but V.p = -1 under NW
  double observer_phi = missing;
  double eob_radius = missing;  ///< Ham only
  double eob_pphi = missing;    ///< Ham only
  double quadrupole = 0;
};

/// The request for another orbit of the same body round the same hole.
inline OrbitRequest request_like(const CircularOrbit& orbit, Locator locator, double value) {
  return {orbit.dynamics, orbit.a, orbit.sigma, locator, value, orbit.quadrupole};
}

/// An orbit, or the reason that there is none.
struct OrbitSearch {
  std::optional<CircularOrbit> orbit;
  std::string reason;
};

inline constexpr const char* unreached_frequency_reason =
    "the branch of circular orbits does not reach this frequency";
inline constexpr const char* unmapped_radius_reason =
    "the EOB radius maps to no Boyer-Lindquist radius";

/// The orbit on the branch that reaches the geodesic as sigma goes to zero. Throws
/// std::invalid_argument for |a| >= 1, for a closed form, for a quadrupole with another dynamics
/// than T, and for an r or x that is not positive and finite.
OrbitSearch find_orbit(const OrbitRequest& request);

}  // namespace gyroflux
