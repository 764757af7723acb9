// A conserved stress-energy does not act on a pure gauge perturbation, h_ab = nabla_(a xi_b).
// Here h_ab comes from the metric alone, and shares nothing with the source or the orbit.
#include <gtest/gtest.h>

#include <algorithm>

#include "gyroflux/source/quadrupole_stress.hpp"
#include "gyroflux/source/stress_energy.hpp"
#include "support/random_orbit.hpp"

namespace gyroflux {
namespace {

using JetMatrix = std::array<JetVector, 4>;

JetMatrix kerr_metric(double a, double radius) {
  const Jet r = Jet::radius(radius);
  const Jet sine2 = sin(Jet::polar_angle(pi / 2)) * sin(Jet::polar_angle(pi / 2));
  const Jet sigma = r * r + a * a * (1.0 - sine2);
  JetMatrix g;
  g[0][0] = 2.0 * r / sigma - 1.0;
  g[0][3] = g[3][0] = -2 * a * r * sine2 / sigma;
  g[1][1] = sigma / (r * r - 2.0 * r + a * a);
  g[2][2] = sigma;
  g[3][3] = (r * r + a * a - a * g[0][3]) * sine2;
  return g;
}

/// |c[h]| over the sum of the magnitudes of its terms, for a random vector field xi^a.
double gauge_residual(const CircularOrbit& orbit, int m, std::mt19937& random) {
  std::normal_distribution<double> normal;
  JetVector xi;
  for (Jet& component : xi) {
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) {
        component =
            component + Complex{normal(random), normal(random)} * Jet::unit_derivative(j, k);
      }
    }
  }
  const auto partial = [&](int c, const Jet& f) {
    if (c == 1 || c == 2) return c == 1 ? d_r(f) : d_theta(f);
    return Complex(0, c == 0 ? m * orbit.omega : -m) * f;
  };
  const JetMatrix g = kerr_metric(orbit.a, orbit.r);
  const StressEnergy body = stress_energy(orbit, m);
  const QuadrupoleStress quadrupole = quadrupole_stress(orbit, m);
  Complex sum;
  double magnitude = 0;
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      // 2 nabla_(a xi_b) is the Lie derivative of the metric.
      Jet h = xi[1] * d_r(g[a][b]) + xi[2] * d_theta(g[a][b]);
      for (int c = 0; c < 4; ++c) h = h + g[c][b] * partial(a, xi[c]) + g[a][c] * partial(b, xi[c]);
      Complex term = body.value[a][b] * h.value() + body.slope[a][b] * h.derivative(1, 0);
      for (int j = 0; j <= 2; ++j) {
        for (int k = 0; j + k <= 2; ++k)
          term += quadrupole.weights[a][b][j][k] * h.derivative(j, k);
      }
      sum += term;
      magnitude += std::abs(term);
    }
  }
  return std::abs(sum) / magnitude;
}

TEST(Gauge, ConservedBodiesIgnoreIt) {
  std::mt19937 random(3);
  double worst = 0;
  for (const Dynamics dynamics : {Dynamics::T, Dynamics::P, Dynamics::OKS, Dynamics::NW}) {
    for (int trial = 0; trial < 100; ++trial) {
      const CircularOrbit orbit = testing::random_orbit(random, dynamics, 0.05, 100);
      const double residual = gauge_residual(orbit, 1 + trial % 10, random);
      EXPECT_LT(residual, 2e-15) << name(dynamics) << ", a = " << orbit.a << ", r = " << orbit.r;
      worst = std::max(worst, residual);
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

// The equations follow from an action, so this holds at every order in the spin.
TEST(Gauge, SoDoesABodyWithAQuadrupole) {
  std::mt19937 random(5);
  double worst = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const double C = std::uniform_real_distribution<double>(-5, 10)(random);
    const CircularOrbit orbit = testing::random_orbit(random, Dynamics::T, 0.05, 100, C);
    const double residual = gauge_residual(orbit, 1 + trial % 10, random);
    EXPECT_LT(residual, 2e-15) << "C = " << C << ", a = " << orbit.a << ", r = " << orbit.r;
    worst = std::max(worst, residual);
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(Gauge, ExposesABodyThatIsNotConserved) {
  std::mt19937 random(4);
  EXPECT_GT(gauge_residual(find_orbit({Dynamics::Ham, 0, 0.9, Locator::Radius, 6}).orbit.value(), 2,
                           random),
            1e-5);
  CircularOrbit flatter = find_orbit({Dynamics::T, 0.5, 0.9, Locator::Radius, 6, 1}).orbit.value();
  flatter.quadrupole *= 1.001;
  EXPECT_GT(gauge_residual(flatter, 2, random), 1e-9);
  CircularOrbit slow = find_orbit({Dynamics::T, 0.5, 0.9, Locator::Radius, 6}).orbit.value();
  slow.omega *= 1 - 1e-6;
  EXPECT_GT(gauge_residual(slow, 2, random), 1e-10);
}

}  // namespace
}  // namespace gyroflux
