#pragma once

#include <vector>

namespace gyroflux {

/// The `derivative`-th derivative at x of each Lagrange cardinal polynomial on the nodes
/// 0, 1, ..., count - 1. At a node these are the finite-difference weights for unit spacing.
std::vector<double> stencil_weights(int count, double x, int derivative);

}  // namespace gyroflux
