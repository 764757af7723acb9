#pragma once

#include <functional>

#include "gyroflux/orbit/bound_orbit.hpp"
#include "gyroflux/waves/bound_flux.hpp"

namespace gyroflux {

/// Polled every few milliseconds, if it is set. True abandons the calculation.
using StopPoll = std::function<bool()>;

/// The sums of one m end before l exceeds this.
inline constexpr int highest_bound_l = 400;

/// The sum over l, k and n for one m. It aims at errors of a tenth of the `tolerance`, measured
/// against the larger of each rate and its entry in `floor`. Nothing is judged here: `shortfall` is
/// set only where there is no result.
BoundFlux sum_bound_spectrum(const BoundOrbit& orbit, int m, double tolerance,
                             const Channels& floor, const StopPoll& should_stop);

}  // namespace gyroflux
