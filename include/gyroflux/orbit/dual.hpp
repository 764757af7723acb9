#pragma once

#include <cmath>
#include <type_traits>

// The operations are always inlined, so that code for any instruction set can use them on vectors.
namespace gyroflux {

/// Orbits are solved with guard digits and rounded once, so that they are good to the last bit.
using Extended = long double;

/// A value and its derivative in one direction. A dual of duals holds a mixed second derivative.
template <class T>
struct BasicDual {
  T value{};
  T slope{};

  [[gnu::always_inline]] constexpr BasicDual() = default;
  [[gnu::always_inline]] constexpr BasicDual(const T& value_, const T& slope_ = T{})
      : value(value_), slope(slope_) {}
  template <class Scalar, std::enable_if_t<std::is_arithmetic_v<Scalar>, int> = 0>
  [[gnu::always_inline]] constexpr BasicDual(Scalar constant) : value(constant) {}
};

using Dual = BasicDual<Extended>;

template <class T>
inline constexpr bool is_dual = false;
template <class T>
inline constexpr bool is_dual<BasicDual<T>> = true;

/// A number with no derivative, which a dual of T can be combined with.
template <class Constant, class T>
concept ConstantFor = !is_dual<Constant> && std::is_convertible_v<Constant, T>;

template <class T>
[[gnu::always_inline]] inline BasicDual<T> operator-(const BasicDual<T>& f) {
  return {-f.value, -f.slope};
}
template <class T>
[[gnu::always_inline]] inline BasicDual<T> operator+(const BasicDual<T>& f, const BasicDual<T>& g) {
  return {f.value + g.value, f.slope + g.slope};
}
template <class T>
[[gnu::always_inline]] inline BasicDual<T> operator-(const BasicDual<T>& f, const BasicDual<T>& g) {
  return {f.value - g.value, f.slope - g.slope};
}
template <class T>
[[gnu::always_inline]] inline BasicDual<T> operator*(const BasicDual<T>& f, const BasicDual<T>& g) {
  return {f.value * g.value, f.slope * g.value + f.value * g.slope};
}
template <class T>
[[gnu::always_inline]] inline BasicDual<T> operator/(const BasicDual<T>& f, const BasicDual<T>& g) {
  const T inverse = 1 / g.value;
  const T ratio = f.value * inverse;
  return {ratio, (f.slope - ratio * g.slope) * inverse};
}

template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator+(const BasicDual<T>& f, const Constant& c) {
  return {f.value + c, f.slope};
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator+(const Constant& c, const BasicDual<T>& f) {
  return f + c;
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator-(const BasicDual<T>& f, const Constant& c) {
  return {f.value - c, f.slope};
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator-(const Constant& c, const BasicDual<T>& f) {
  return {c - f.value, -f.slope};
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator*(const Constant& c, const BasicDual<T>& f) {
  return {c * f.value, c * f.slope};
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator*(const BasicDual<T>& f, const Constant& c) {
  return c * f;
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator/(const BasicDual<T>& f, const Constant& c) {
  return f / BasicDual<T>(c);
}
template <class T, ConstantFor<T> Constant>
[[gnu::always_inline]] inline BasicDual<T> operator/(const Constant& c, const BasicDual<T>& f) {
  return BasicDual<T>(c) / f;
}

inline Dual square_root(const Dual& f) {
  const Extended root = std::sqrt(f.value);
  return {root, f.slope / (2 * root)};
}

}  // namespace gyroflux
