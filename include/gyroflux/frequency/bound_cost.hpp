#pragma once

#include "gyroflux/orbit/bound_orbit.hpp"

// Rough predictions for planning work. tools/benchmarks/bound_orbits.cpp prints them beside the
// measured costs.
namespace gyroflux {

/// The highest m that a total to this tolerance is expected to need.
int expected_highest_m(const BoundOrbit& orbit, double tolerance);

/// The processor time of one m, in seconds.
double expected_seconds(const BoundOrbit& orbit, int m, double tolerance, bool derivative = false);

/// The same as a term of the total, where a faint m needs fewer digits.
double expected_term_seconds(const BoundOrbit& orbit, int m, double tolerance,
                             bool derivative = false);

/// The same for the total over all m.
double expected_total_seconds(const BoundOrbit& orbit, double tolerance, bool derivative = false);

}  // namespace gyroflux
