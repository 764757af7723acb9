#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// The inner edge of the stable orbits of one body round one hole. Trivially copyable.
struct Isco {
  bool exists = false;
  /// The ISCO; without one, only its body and a are set. The closed forms fill what
  /// their formulas give, and Ham has no r where its EOB radius maps to none.
  CircularOrbit orbit;
  /// The radius of the ISCO or, without one, of the end of the branch: the energy then falls all
  /// the way in. For Ham this is an EOB radius.
  double stable_from = missing;
};

/// Why find_isco may have found none, as a message.
const char* no_isco_reason(Dynamics dynamics);

/// The outermost zero of dE/dr on the physical branch, or the value of a closed form. Under NW the
/// mass and the spin change with r as they do along a worldline. Throws as require_valid_spins.
Isco find_isco(Dynamics dynamics, double a, double sigma);
Isco find_isco(Dynamics dynamics, double a, double sigma, double quadrupole);

/// Whether `orbit` lies at or outside `isco`, which is that of its body and hole. Without
/// an ISCO, whether no radial mode grows. At large spins one can grow outside an ISCO too: see
/// has_growing_mode.
bool is_stable(const CircularOrbit& orbit, const Isco& isco);

}  // namespace gyroflux
