#pragma once

#include <complex>
#include <limits>
#include <numbers>

namespace gyroflux {

using Complex = std::complex<double>;
using std::numbers::pi;

inline constexpr Complex imaginary_unit{0, 1};
inline constexpr double machine_epsilon = std::numeric_limits<double>::epsilon();

/// |Re z| + |Im z|, a cheap bound on the modulus.
inline double modulus_bound(Complex z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// Marks a quantity that is undefined or was not estimated. Tables print it as an empty value.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

}  // namespace gyroflux
