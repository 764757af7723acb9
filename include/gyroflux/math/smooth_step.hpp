#pragma once

#include <cmath>
#include <numbers>

namespace gyroflux {

/// Rises from 0 to 1 around x = 0, and is within 1e-10 of them beyond `smooth_step_reach`.
inline double smooth_step(double x) { return std::erfc(-x) / 2; }
inline double smooth_step_slope(double x) { return std::numbers::inv_sqrtpi * std::exp(-x * x); }
inline constexpr double smooth_step_reach = 4.5;

/// max(0, excess), with the corner rounded over `width`. It is the integral of the step.
inline double smooth_excess(double excess, double width) {
  const double x = excess / width;
  return width * (x * smooth_step(x) + smooth_step_slope(x) / 2);
}

}  // namespace gyroflux
