#pragma once

#include <array>

#include "gyroflux/math/jet.hpp"
#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// The source of one m-mode, as its action on a test function F(r, theta):
/// c[F] = sum over j + k < Size of c[j][k] d_r^j d_theta^k F, at the body.
template <std::size_t Size>
using WeightTable = std::array<std::array<Complex, Size>, Size>;

using SourceWeights = WeightTable<4>;      ///< the ten of a mass and a spin
using QuadrupoleWeights = WeightTable<5>;  ///< the fifteen of a body that has a quadrupole too

/// Throws std::invalid_argument for a body with a quadrupole.
SourceWeights source_weights(const CircularOrbit& orbit, int m);

QuadrupoleWeights source_weights_with_quadrupole(const CircularOrbit& orbit, int m);

/// The part of the last that a quadrupole's stress-energy gives.
struct QuadrupoleStress;
QuadrupoleWeights source_weights(const CircularOrbit& orbit, int m, const QuadrupoleStress& stress);

/// c[F], for F expanded about the body.
Complex act_on(const SourceWeights& weights, const Jet& test_function);
Complex act_on(const QuadrupoleWeights& weights, const BasicJet<4>& test_function);

}  // namespace gyroflux
