#include "gyroflux/orbit/virtual_elements.hpp"

#include "gyroflux/orbit/bound_orbit.hpp"
#include "gyroflux/orbit/spin_variation.hpp"

namespace gyroflux {

ElementShift element_shift(double a, const Elements& geodesic, const Elements& drift) {
  const Dual e(geodesic.e, drift.e);
  const OrbitShape<Dual> shift = turning_point_shift<Dual>(
      a, {{geodesic.p, drift.p}, e * e, {geodesic.cos_inclination, drift.cos_inclination}});
  const Varied p = rounded(shift.p);
  const Varied widening = rounded(geodesic.e > 0 ? shift.e_squared / (2 * e) : Dual(0));
  const Varied righting = rounded(shift.cos_inclination);
  return {{p.value, widening.value, righting.value}, {p.slope, widening.slope, righting.slope}};
}

Elements separatrix_and_slopes(double a, double e, double cos_inclination) {
  const double p = separatrix({.a = a, .e = e, .cos_inclination = cos_inclination});
  const auto slope = [&](const OrbitShape<Extended>& by) {
    return static_cast<double>(-separatrix_equivalent(a, p, e, cos_inclination, by));
  };
  return {p, slope({0, 2 * e, 0}), slope({0, 0, 1})};
}

}  // namespace gyroflux
