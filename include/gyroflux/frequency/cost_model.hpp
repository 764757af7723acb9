#pragma once

#include <array>

#include "gyroflux/orbit/bound_orbit.hpp"

namespace gyroflux {

/// The logarithm of the time of one m is taken to be linear in these. The program
/// tools/benchmarks/fit_bound_cost.cpp fits their weights, and prints them for bound_cost.cpp.
using CostFeatures = std::array<double, 25>;

CostFeatures cost_features(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                           bool is_term);

/// The fit is made to hold for m = 2 of this orbit, so that timing it gives a machine's pace.
inline constexpr BoundRequest pacing_orbit{.a = 0.5, .value = 10, .e = 0.4, .cos_inclination = 0.8};
inline constexpr double pacing_tolerance = 1e-7;

}  // namespace gyroflux
