#pragma once

#include <array>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/orbit/worldline.hpp"

// The pole-dipole source on any worldline, in ingoing coordinates (v, r, theta, phi~), where it is
// regular on the horizon. It is the action on a test function G = G0(v, r, theta) exp(-i m phi~),
//   C[G0] = integral over proper time of (p^a v^b h_ab + S^ca v^b nabla_c h_ab),
// with h_ab the adjoint of Teukolsky's source operator, applied to z^4 G / Delta^2. In closed form,
//   -8 z*^2 h_ab = n_a n_b (LLG - 2 w LG / z) + m_a m_b (G'' - 2 G' / z)
//                  + (n_a m_b + m_a n_b) (LG' - (1/z + 1/z*) LG + w (1/z* - 1/z) G').
// Here z = r - i a cos(theta), w = i a sin(theta), a prime is d_r, and
//   n_a = (-1, 0, 0, a sin^2),   m_a = (i a sin, 0, Sigma, -i (r^2 + a^2) sin),
//   LG = L_2 G,   LLG = L_1 L_2 G,   L_s = d_theta - m / sin + s cot - i a sin d_v.
namespace gyroflux {

/// The action on one function F: value F + gradient^c d_c F.
struct SourceTerm {
  Complex value;
  std::array<Complex, 4> gradient{};
};

/// The action of the stress-energy on h_ab = F U_a W_b, for one-forms of constant components.
SourceTerm stress_energy_action(double a, const WorldlineEvent& point,
                                const std::array<Complex, 4>& u, const std::array<Complex, 4>& w);

/// The integrand of C at one event, as a term for each function in h_ab. It serves every m.
struct WorldlineSource {
  SourceTerm llg, lg, lg_r, g_r, g_rr;
};

/// `point` is in ingoing coordinates. The source is linear in its velocity: with dx/dt in place of
/// the four-velocity, it is per unit of t.
WorldlineSource worldline_source(double a, const WorldlineEvent& point);

/// The integrand of C is the sum over n + j + k <= 3 of w[n][j][k] d_v^n d_r^j d_theta^k G0.
using WorldlineWeights = std::array<std::array<std::array<Complex, 4>, 4>, 4>;

/// The weights for an m of either sign, with the factor exp(-i m phi~) of the body's position.
WorldlineWeights worldline_weights(double a, const WorldlineEvent& point, int m);

}  // namespace gyroflux
