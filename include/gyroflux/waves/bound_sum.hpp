#pragma once

#include <span>

#include "gyroflux/waves/bound_flux.hpp"

namespace gyroflux {

/// The sum of exactly these m: rates, derivatives and errors. What is missing in one is missing in
/// the sum, and the first shortfall is passed on.
BoundFlux sum_bound_modes(std::span<const BoundFlux> by_m);

struct BoundSum {
  /// The sum so far. Its errors include the estimated remainder, which is infinite until the terms
  /// decay. `shortfall` is empty only if the tolerance is met.
  BoundFlux total;
  /// How many more m to compute, slightly under the prediction. Zero when more would not help:
  /// either the tolerance is met, or `total.shortfall` says why it is not.
  int further = 0;
  /// Where the m cancel, as they can on the horizon, their errors outweigh the total. Solved again
  /// to this tolerance, they would meet the total's. Zero if there is no such need.
  double tighter_tolerance = 0;
};

/// The state of the sum over all m, given m = 0, 1, ... in order; there may be none yet. A faint m
/// that missed its own tolerance counts only through its error.
BoundSum sum_all_bound_modes(std::span<const BoundFlux> by_m, double tolerance, int highest_m);

}  // namespace gyroflux
