// The potentials of Harms et al., Sec. II B, written out as printed there.
#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "gyroflux/spacetime/kerr.hpp"
#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

using Triple = std::array<double, 3>;

struct Block {
  double tt, tp, pp;

  explicit Block(const Matrix4& m) : tt(m[0][0]), tp(m[0][3]), pp(m[3][3]) {}
  double square(double t, double p) const { return tt * t * t + 2 * tp * t * p + pp * p * p; }
};

/// The three potentials at (r, V^t, V^phi), for the E, J and sigma of `orbit`. T has one potential;
/// its other two entries say that V is p.
Triple potentials(Dynamics dynamics, const CircularOrbit& orbit, const Triple& at) {
  const auto [r, up_t, up_p] = at;
  const KerrGeometry geometry(orbit.a, r, 0);
  const Block g(geometry.metric), d(geometry.metric_gradient[1]), inverse(geometry.inverse_metric);
  const double S = orbit.sigma;
  const double V_t = g.tt * up_t + g.tp * up_p, V_p = g.tp * up_t + g.pp * up_p;
  const double p_p = orbit.angular_momentum - S / (2 * r) * (d.tp * V_p - d.pp * V_t);
  const double p_t = -orbit.energy + S / (2 * r) * (d.tp * V_t - d.tt * V_p);
  const double effective = -(1 + inverse.square(p_t, p_p));
  if (dynamics == Dynamics::T) return {effective, V_t - p_t, (V_p - p_p) / r};
  if (dynamics == Dynamics::P) {
    const double cross = g.pp * up_p * p_t - g.tt * up_t * p_p + g.tp * (up_t * p_t - up_p * p_p);
    const double radial = 2 * geometry.metric[1][1] * r * cross - S * r * r * d.square(up_t, up_p);
    return {-(g.square(up_t, up_p) + 1), radial / (r * r), -1 - up_t * p_t - up_p * p_p};
  }
  const double first = g.tp * p_t - g.tt * p_p, second = g.pp * p_t - g.tp * p_p;
  const double parallel =
      V_p * (first * (g.tp * d.tp - g.tt * d.pp) - second * (g.tp * d.tt - g.tt * d.tp)) +
      V_t * (second * (g.pp * d.tt - g.tp * d.tp) - first * (g.pp * d.tp - g.tp * d.pp));
  return {effective, 1 + inverse.square(V_t, V_p), parallel / (r * r * r)};
}

/// The potentials must vanish, and so must their derivatives by r for some dV/dr. Three linear
/// equations for two unknowns have a solution where their determinant is zero.
std::pair<double, double> conditions(Dynamics dynamics, const CircularOrbit& orbit) {
  const Triple at = {orbit.r, orbit.observer_t, orbit.observer_phi};
  std::array<Triple, 3> m{};
  for (int j = 0; j < 3; ++j) {
    const double h = 1e-4;
    for (const auto& [shift, weight] : {std::pair(h, 8), {-h, -8}, {2 * h, -1}, {-2 * h, 1}}) {
      Triple moved = at;
      moved[j] *= 1 + shift;
      const Triple values = potentials(dynamics, orbit, moved);
      for (int i = 0; i < 3; ++i) m[i][j] += weight * values[i] / (12 * h);
    }
  }
  double determinant = 0;
  for (int j = 0; j < 3; ++j) {
    const int k = (j + 1) % 3, l = (j + 2) % 3;
    determinant += m[0][j] * (m[1][k] * m[2][l] - m[1][l] * m[2][k]);
  }
  const Triple values = potentials(dynamics, orbit, at);
  return {std::hypot(values[0], values[1], values[2]), std::abs(determinant)};
}

TEST(Potentials, VanishWithTheirDerivativesAtTheOrbitsFound) {
  double worst_value = 0;
  double worst_slope = 0;
  for (const Dynamics dynamics : spin_conditions) {
    for (const double a : {-0.9, 0.0, 0.9}) {
      for (const double sigma : {-0.9, 0.3, 0.9}) {
        for (const double r : {6.5, 10.0, 30.0}) {
          const auto [value, slope] = conditions(dynamics, orbit_at(dynamics, a, sigma, r));
          EXPECT_LT(value, 4e-15) << name(dynamics) << ' ' << a << ' ' << sigma << ' ' << r;
          EXPECT_LT(slope, 1e-10) << name(dynamics) << ' ' << a << ' ' << sigma << ' ' << r;
          worst_value = std::max(worst_value, value);
          worst_slope = std::max(worst_slope, slope);
        }
      }
    }
  }
  std::cout << "largest potential " << worst_value << ", determinant " << worst_slope << '\n';
}

TEST(Potentials, TellTheConditionsApart) {
  for (const Dynamics tested : spin_conditions) {
    for (const Dynamics other : spin_conditions) {
      if (other == tested) continue;
      const auto [value, slope] = conditions(tested, orbit_at(other, 0, 0.9, 6));
      EXPECT_GT(value, 1e-6);
      EXPECT_GT(slope, 1e-7);
    }
  }
}

}  // namespace
}  // namespace gyroflux
