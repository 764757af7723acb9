#pragma once

#include <cmath>

namespace gyroflux {

/// Orbits are solved with guard digits and rounded once, so that they are good to the last bit.
using Extended = long double;

/// A value and its derivative in one direction.
struct Dual {
  Extended value = 0;
  Extended slope = 0;

  constexpr Dual() = default;
  constexpr Dual(Extended value_, Extended slope_ = 0) : value(value_), slope(slope_) {}
};

inline Dual operator-(const Dual& f) { return {-f.value, -f.slope}; }
inline Dual operator+(const Dual& f, const Dual& g) {
  return {f.value + g.value, f.slope + g.slope};
}
inline Dual operator-(const Dual& f, const Dual& g) {
  return {f.value - g.value, f.slope - g.slope};
}
inline Dual operator*(Extended c, const Dual& f) { return {c * f.value, c * f.slope}; }
inline Dual operator*(const Dual& f, const Dual& g) {
  return {f.value * g.value, f.slope * g.value + f.value * g.slope};
}
inline Dual operator/(const Dual& f, const Dual& g) {
  const Extended inverse = 1 / g.value;
  const Extended ratio = f.value * inverse;
  return {ratio, (f.slope - ratio * g.slope) * inverse};
}
inline Dual square_root(const Dual& f) {
  const Extended root = std::sqrt(f.value);
  return {root, f.slope / (2 * root)};
}

}  // namespace gyroflux
