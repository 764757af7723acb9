#pragma once

#include <array>

#include "gyroflux/orbit/bound_orbit.hpp"

namespace gyroflux {

/// The logarithm of the time of one m is taken to be linear in these. The program
/// tools/benchmarks/fit_bound_cost.cpp fits their weights, and prints them for bound_cost.cpp.
using CostFeatures = std::array<double, 25>;

CostFeatures cost_features(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                           bool is_term);

}  // namespace gyroflux
