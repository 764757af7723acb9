#pragma once

#include "gyroflux/source/source_weights.hpp"

namespace gyroflux {

/// The source s0(y, theta) exp(-i omega tau) on the HH_S slices with S = `scri`. For smooth g,
///   integral of s0 g sin(theta) dy dtheta = sum over j + k <= 3 of w[j][k] d_y^j d_theta^k g
/// at the body.
SourceWeights hyperboloidal_weights(const CircularOrbit& orbit, int m, double scri);

/// The same with j + k <= 4, which a body with a quadrupole needs.
QuadrupoleWeights hyperboloidal_weights_with_quadrupole(const CircularOrbit& orbit, int m,
                                                        double scri);

}  // namespace gyroflux
