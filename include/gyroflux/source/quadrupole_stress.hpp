#pragma once

#include <array>

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/source/source_weights.hpp"
#include "gyroflux/spacetime/kerr.hpp"
#include "gyroflux/spacetime/tetrad.hpp"

namespace gyroflux {

/// The stress-energy of Dixon's moment J, as its action on h_ab ~ exp(i m (Omega t - phi)):
///   J^abcd (R^e_bcd h_ae - 2 nabla_c nabla_b h_ad) / (3 v^t)
///     = sum over j + k <= 2 of weights[a][b][j][k] d_r^j d_theta^k h_ab
struct QuadrupoleStress {
  std::array<std::array<WeightTable<3>, 4>, 4> weights{};
};

/// That of the moment of orbit/quadrupole.hpp, J = (3/4) lambda C S S.
QuadrupoleStress quadrupole_stress(const CircularOrbit& orbit, int m);

/// The same with the dual of S for S, and the opposite sign. The two moments differ by traces,
/// which no vacuum field feels: they radiate alike, through different weights.
QuadrupoleStress dual_quadrupole_stress(const CircularOrbit& orbit, int m);

/// The action on h_ab = h (u_a w_b + w_a u_b) / 2, as weights of the derivatives of h.
struct QuadrupoleComponent {
  WeightTable<3> weights{};

  Complex operator()(const BasicJet<4>& h) const;
};

QuadrupoleComponent project(const QuadrupoleStress& stress, const BasicJetVector<4>& u,
                            const BasicJetVector<4>& w);

}  // namespace gyroflux
