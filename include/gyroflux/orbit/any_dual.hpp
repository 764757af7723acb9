#pragma once

#include <cmath>

#include "gyroflux/orbit/dual.hpp"

// For formulas that serve plain numbers, duals, and duals of duals.
namespace gyroflux {

/// A dual that has been rounded. Its slope is the derivative in sigma.
using Varied = BasicDual<double>;

/// The number without its derivatives.
template <class Number>
auto plain(const Number& x) {
  if constexpr (is_dual<Number>) {
    return plain(x.value);
  } else {
    return x;
  }
}

/// The square root. That of zero is taken to stay zero.
template <class Number>
Number root_of(const Number& x) {
  if constexpr (is_dual<Number>) {
    if (plain(x) == 0) return {};
    const auto root = root_of(x.value);
    return {root, x.slope / (2 * root)};
  } else {
    return std::sqrt(x);
  }
}

inline Varied rounded(const Dual& x) {
  return {static_cast<double>(x.value), static_cast<double>(x.slope)};
}

}  // namespace gyroflux
