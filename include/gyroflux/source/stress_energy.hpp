#pragma once

#include <array>

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/spacetime/tetrad.hpp"

namespace gyroflux {

/// The stress-energy of the body's mass and spin, as its action on a symmetric tensor
/// h_ab ~ exp(i m (Omega t - phi)):
///   (p^a v^b h_ab + S^ca v^b nabla_c h_ab) / v^t = value^ab h_ab + slope^ab d_r h_ab
struct StressEnergy {
  std::array<std::array<Complex, 4>, 4> value{};
  std::array<std::array<double, 4>, 4> slope{};
};

StressEnergy stress_energy(const CircularOrbit& orbit, int m);

/// The same action on h_ab = h (u_a w_b + w_a u_b) / 2, as weights of h and d_r h.
struct ComponentWeights {
  Complex value, slope;

  Complex operator()(const Jet& h) const { return value * h.value() + slope * h.derivative(1, 0); }
};

ComponentWeights project(const StressEnergy& body, const JetVector& u, const JetVector& w);

}  // namespace gyroflux
