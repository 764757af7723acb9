#pragma once

#include <optional>

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// The binding energy e_sigma(x) = E - 1 and its spin parts (Harms et al., Sec. IV A).
struct Energetics {
  /// Ham has no r where its EOB radius maps to none; HamAna has no vectors.
  CircularOrbit orbit;
  /// 1 - e_sigma / e_0; missing if no geodesic has this x or its e_0 is zero.
  double spin_fraction = missing;
  /// (E(x, |sigma|) - E(x, -|sigma|)) / (2 |sigma|) or its limit; missing if the opposite spin has
  /// no orbit at this x.
  double spin_orbit = missing;
};

/// Empty if there is no orbit at x. The spin parts keep their relative precision however small x
/// and sigma are. Throws std::invalid_argument for BFG, which gives only an ISCO, and as
/// find_orbit.
std::optional<Energetics> find_energetics(Dynamics dynamics, double a, double sigma, double x);
std::optional<Energetics> find_energetics(Dynamics dynamics, double a, double sigma, double x,
                                          double quadrupole);

}  // namespace gyroflux
