#pragma once

#include <vector>

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// One node of a difference formula in sigma: df/dsigma = sum of weight * f(orbit). The same sum
/// with `rough_weight` is of lower order, and its distance from the first bounds the error.
struct SpinNode {
  CircularOrbit orbit;
  double weight = 0;
  double rough_weight = 0;
};

/// The 2 * `pairs` neighbours of `orbit` in sigma, at fixed x for Locator::Frequency and at fixed r
/// otherwise. Their spacing suits a function known to the relative accuracy `noise`, and shrinks
/// near the end of the branch. Empty if the neighbours do not exist.
std::vector<SpinNode> spin_stencil(const CircularOrbit& orbit, Locator fixed, int pairs,
                                   double noise);

}  // namespace gyroflux
