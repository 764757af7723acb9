#pragma once

#include <optional>

#include "gyroflux/orbit/branch.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// A radius beyond which every orbit is stable and close to a geodesic.
inline Extended weak_field_radius(Extended sigma) { return 12 + 4 * std::abs(sigma); }
inline Extended weak_field_radius(Extended sigma, Extended quadrupole) {
  return weak_field_radius(sigma * std::sqrt(1 + std::abs(quadrupole)));
}

/// The circular orbits of one body round one hole. Its points have the radius as their parameter
/// (the EOB radius for Ham) and the orbital component of the four-velocity as their unknown;
/// with a quadrupole, that of V.
class OrbitFamily {
 public:
  /// Throws std::invalid_argument for a closed form, and as require_valid_spins.
  OrbitFamily(Dynamics dynamics, double a, Extended sigma, double quadrupole = 0);

  std::optional<BranchPoint> at_radius(Extended radius) const;

  /// The orbit of frequency x^(3/2) on the outer part of the branch, where omega grows inward.
  std::optional<BranchPoint> at_frequency(Extended x) const;

  /// The outermost zero inside `radius` of a function that is positive there, or else the end of
  /// the branch.
  struct Edge {
    BranchPoint point;
    bool is_zero = false;
  };
  Edge outermost_zero(const std::function<Extended(const BranchPoint&)>& function,
                      Extended radius) const;

  /// dE/dsigma at fixed frequency.
  Extended energy_by_spin(const BranchPoint& point) const;

  /// Positive where the epicycle is stable. It is dE/dr, but for a factor under NW.
  Extended stability(const BranchPoint& point) const;

  /// For Ham, r is missing where the EOB radius maps to none, and the vectors are missing unless
  /// the motion at r is timelike. `r` spares the map if the radius is known.
  CircularOrbit describe(const BranchPoint& point, std::optional<Extended> r = {}) const;

 private:
  std::optional<Balance> balance(const Dual& sigma, const Dual& radius, const Dual& speed) const;
  Equation in_radius() const;
  Equation in_spin(Extended radius) const;
  std::optional<BranchPoint> from_geodesic(Extended radius) const;
  BranchPoint far_point(Extended radius) const;

  Dynamics dynamics_;
  Extended a_;
  Extended sigma_;
  Extended quadrupole_;
  Extended horizon_;
};

/// Throws std::invalid_argument unless |a| < 1, sigma and the quadrupole are finite, a closed form
/// has a = 0, and a quadrupole has the dynamics T.
void require_valid_spins(Dynamics dynamics, double a, double sigma);
void require_valid_spins(Dynamics dynamics, double a, double sigma, double quadrupole);

}  // namespace gyroflux
