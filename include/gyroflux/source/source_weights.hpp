#pragma once

#include <array>

#include "gyroflux/math/jet.hpp"
#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// The pole-dipole source of one m-mode, as its action on a test function F(r, theta):
/// c[F] = sum over j + k <= 3 of c[j][k] d_r^j d_theta^k F, at the body.
using SourceWeights = std::array<std::array<Complex, 4>, 4>;

SourceWeights source_weights(const CircularOrbit& orbit, int m);

/// c[F], for F expanded about the body.
Complex act_on(const SourceWeights& weights, const Jet& test_function);

}  // namespace gyroflux
