#include <gtest/gtest.h>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/frequency/spheroidal_mode.hpp"
#include "gyroflux/source/quadrupole_stress.hpp"
#include "support/random_orbit.hpp"

namespace gyroflux {
namespace {

// The moment S S gives radial derivatives, and its dual polar ones. That they radiate alike checks
// all fifteen weights and the fourth derivatives of both factors of a mode. Their round-off differs
// too, which checks its estimate.
TEST(Quadrupole, ItsTracesDoNotRadiate) {
  std::mt19937 random(6);
  double worst = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const double C = trial % 3 == 0 ? 1 : std::uniform_real_distribution<double>(-20, 20)(random);
    const CircularOrbit orbit =
        testing::random_orbit(random, Dynamics::T, 0.01, trial % 4 == 0 ? 1e5 : 3, C);
    const int m = 1 + trial % 7 * (trial % 5);
    const QuadrupoleWeights source = source_weights_with_quadrupole(orbit, m);
    const QuadrupoleWeights radial = source_weights(orbit, m, quadrupole_stress(orbit, m));
    QuadrupoleWeights polar = source_weights(orbit, m, dual_quadrupole_stress(orbit, m));
    ASSERT_TRUE(radial[4][0] != 0.0 && radial[0][4] == 0.0 && polar[0][4] != 0.0);
    for (int j = 0; j <= 4; ++j) {
      for (int k = 0; k <= 4; ++k) polar[j][k] += source[j][k] - radial[j][k];
    }
    for (const Spheroidal& harmonic : spheroidal_harmonics(m, orbit.a * m * orbit.omega, 4)) {
      const auto basis = equatorial_harmonics(m, static_cast<int>(harmonic.coefficients.size()));
      const SpheroidalMode first = spheroidal_mode(orbit, m, source, harmonic, basis);
      const SpheroidalMode second = spheroidal_mode(orbit, m, polar, harmonic, basis);
      for (const auto flux : {&SpheroidalMode::infinity, &SpheroidalMode::horizon}) {
        if (std::abs((first.*flux).value) < 1e-280) continue;
        const double share =
            std::abs((first.*flux).value - (second.*flux).value) / (first.*flux).round_off;
        EXPECT_LT(share, 0.7) << "a = " << orbit.a << ", r = " << orbit.r << ", m = " << m
                              << ", C = " << C;
        worst = std::max(worst, share);
      }
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

// Between radii this close the flux is a straight line, and any bend is round-off.
TEST(Quadrupole, ErrorsCoverTheNoiseNearAFastHole) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> uniform(0, 1);
  int found = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const double a = 0.97 + 0.028 * uniform(random);
    const double r = 2.02 * (1 + std::cos(2 * std::acos(-a) / 3));
    const double sigma = uniform(random) / 2;
    const auto flux_at = [&](double shift) {
      const auto orbit = find_orbit({Dynamics::T, a, sigma, Locator::Radius, r + shift,
                                     trial % 2 == 0 ? 1.0 : -5.0})
                             .orbit;
      return orbit ? frequency_domain_flux(*orbit, 1 + trial % 9, 1e-12) : ModeFlux{};
    };
    const ModeFlux inner = flux_at(-0x1p-42), middle = flux_at(0), outer = flux_at(0x1p-42);
    if (std::isnan(middle.infinity)) continue;
    ++found;
    EXPECT_NEAR((inner.infinity + outer.infinity) / (2 * middle.infinity), 1, middle.error);
    EXPECT_NEAR((inner.horizon + outer.horizon) / (2 * middle.horizon), 1, middle.error_horizon);
  }
  EXPECT_GT(found, 30);
}

TEST(Quadrupole, TenWeightsRefuseIt) {
  const CircularOrbit orbit = find_orbit({.sigma = 0.5, .value = 8, .quadrupole = 1}).orbit.value();
  EXPECT_THROW(source_weights(orbit, 2), std::invalid_argument);
}

}  // namespace
}  // namespace gyroflux
