#pragma once

#include <array>

#include "gyroflux/orbit/any_dual.hpp"

// The equation of radial_potential.hpp, solved for any kind of number.
namespace gyroflux {

/// The turning points of a bound orbit. The squares keep derivatives regular on a circle, and
/// small inclinations accurate.
template <class Number>
struct OrbitShape {
  Number p, e_squared, cos_inclination;
  Number sin_squared = (1 - cos_inclination) * (1 + cos_inclination);
};

/// As BoundConstants.
template <class Number>
struct OrbitConstants {
  Number energy, binding, orbital, tilted, carter;
  std::array<Number, 7> reduced;

  Number reduced_potential(const Number& u) const {
    Number sum = 0;
    for (std::size_t i = reduced.size(); i-- > 0;) sum = sum * u + reduced[i];
    return sum;
  }
};

/// It is compiled for Extended, Dual and BasicDual<Dual>.
template <class Number>
class BoundPotential {
 public:
  BoundPotential(Extended a, const Number& sigma, const Number& cos_inclination);

  /// The shape must have this potential's inclination. The constants mean nothing unless they are
  /// those of a stable orbit.
  OrbitConstants<Number> constants(const OrbitShape<Number>& shape) const;

  bool is_stable(const OrbitShape<Number>& shape, const OrbitConstants<Number>& constants) const;

 private:
  using Polynomial = std::array<Number, 9>;

  Extended a_, sigma_;
  /// With T = L / cos_inclination, the right-hand side is A E^2 - 2 B E T + C T^2 - D.
  Polynomial a_term_, b_term_, c_term_, d_term_;
  Polynomial a_less_d_;  ///< kept apart, because it is small on wide orbits
};

}  // namespace gyroflux
