#include "gyroflux/frequency/total_flux.hpp"

#include <gtest/gtest.h>

#include "frequency/sum_sweep.hpp"
#include "support/random_orbit.hpp"

namespace gyroflux {
namespace {

// With sqrt(m) taken out, the ratio of a geodesic's modes reaches its limit as 1 / m^2.
TEST(ModeDecay, IsTheLimitOfTheSolversModes) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const CircularOrbit spinning = testing::random_orbit(random, Dynamics::T, 0.5, 3);
    const CircularOrbit orbit =
        find_orbit({Dynamics::T, spinning.a, 0, Locator::Radius, spinning.r}).orbit.value();
    const ModeFlux lower = frequency_domain_flux(orbit, 80, 1e-4);
    const ModeFlux higher = frequency_domain_flux(orbit, 81, 1e-4);
    const double root = std::sqrt(81.0 / 80);
    EXPECT_NEAR(higher.infinity / lower.infinity / root / lower.decay.infinity, 1, 5e-3);
    EXPECT_NEAR(higher.horizon / lower.horizon / root / lower.decay.horizon, 1, 5e-3);
  }
}

// F_m falls by a factor of 54 from m = 2 to 6, and a fifth of the total comes after that.
TEST(TotalFlux, GoesOnPastADip) {
  const OrbitRequest request{Dynamics::T, 0.9, 2.49, Locator::Radius, 1.9};
  const CircularOrbit orbit = find_orbit(request).orbit.value();
  for (const bool derivative : {false, true}) {
    for (const double tolerance : {0.1, 1e-3}) {
      const testing::SumVerdict verdict = testing::judge({request, orbit, tolerance, derivative});
      EXPECT_NEAR(verdict.truth.infinity, 0.0691, 1e-4);
      EXPECT_EQ(verdict.library.shortfall, "");
      EXPECT_LE(verdict.library.error, tolerance);
      EXPECT_LE(verdict.library_share, 1);
      EXPECT_LE(verdict.replay_share, 1);
    }
  }
}

TEST(TotalFlux, IsWithinItsErrorsOnRandomOrbits) {
  constexpr int count = 40;
  std::mt19937 random(4);
  int met = 0;
  for (int trial = 0; trial < count; ++trial) {
    const testing::SumCase sum = testing::random_sum_case(random, trial % 4 == 0, 20);
    const testing::SumVerdict verdict = testing::judge(sum);
    EXPECT_LE(verdict.library_share, 1) << trial;
    EXPECT_LE(verdict.replay_share, 1) << trial;
    met += verdict.library.shortfall.empty() ? 1 : 0;
  }
  EXPECT_GE(met, count - 2);
}

}  // namespace
}  // namespace gyroflux
