#pragma once

#include <vector>

namespace gyroflux {

/// Fejer's first rule: the integral of f sin(theta) over (0, pi) is the sum of w_j f(theta_j), with
/// theta_j = (j + 1/2) pi / count. It is exact for polynomials in cos(theta) of degree < count.
std::vector<double> fejer_weights(int count);

}  // namespace gyroflux
