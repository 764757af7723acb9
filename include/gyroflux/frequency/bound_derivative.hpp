#pragma once

#include <optional>

#include "gyroflux/frequency/bound_spectrum.hpp"

namespace gyroflux {

/// The orbit with the same p and e, and with sigma larger by `shift`.
std::optional<BoundOrbit> spin_neighbour(const BoundOrbit& orbit, double shift);

/// A step for differences in sigma: about `share` of the change over which the flux of m varies.
double spin_step(const BoundOrbit& orbit, int m, double share);

/// Adds dF/dsigma at fixed p and e to the `flux` of one m of an equatorial orbit, by central
/// differences. Each derivative aims at the `tolerance` of the largest of itself, its flux and that
/// flux's `floor`. If there are no neighbouring orbits, it sets a `shortfall`.
void add_spin_derivatives(BoundFlux& flux, const BoundOrbit& orbit, int m, double tolerance,
                          const Channels& floor, const StopPoll& should_stop);

}  // namespace gyroflux
