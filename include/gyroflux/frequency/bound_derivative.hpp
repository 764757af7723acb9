#pragma once

#include <optional>

#include "gyroflux/frequency/bound_spectrum.hpp"

namespace gyroflux {

/// The orbit with the same p and e, and with sigma larger by `shift`.
std::optional<BoundOrbit> spin_neighbour(const BoundOrbit& orbit, double shift);

/// A step for differences in sigma: about `share` of the change over which the flux of m varies.
double spin_step(const BoundOrbit& orbit, int m, double share);

/// Adds the derivatives in sigma at fixed turning points to the `flux` of one m. Each aims at the
/// `tolerance` of the largest of itself, its rate and that rate's `floor`.
void add_spin_derivatives(BoundFlux& flux, const BoundOrbit& orbit, int m, double tolerance,
                          const Channels& floor, const StopPoll& should_stop);

}  // namespace gyroflux
