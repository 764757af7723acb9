#pragma once

// What an inspiral needs to follow the virtual geodesic of followed_orbit.hpp.
namespace gyroflux {

struct Elements {
  double p = 0, e = 0, cos_inclination = 0;
};

struct ElementShift {
  Elements value;  ///< the mean turning points less the virtual geodesic's, per unit of sigma
  Elements rate;   ///< of `value`, as the geodesic drifts
};

/// The geodesic must be stable, and have cos_inclination >= 0.
ElementShift element_shift(double a, const Elements& geodesic, const Elements& drift);

/// The separatrix of geodesics in `p`, and its derivatives by the other two. That by e is given as
/// zero on a circle, which stays one.
Elements separatrix_and_slopes(double a, double e, double cos_inclination);

}  // namespace gyroflux
