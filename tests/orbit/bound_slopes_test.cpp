#include "gyroflux/orbit/bound_slopes.hpp"

#include <gtest/gtest.h>

#include "gyroflux/orbit/circle_slopes.hpp"
#include "gyroflux/orbit/spin_variation.hpp"
#include "gyroflux/orbit/trajectory.hpp"
#include "support/random_bound_orbit.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::bound_orbit;

TEST(BoundSlopes, AreThoseOfTheReference) {
  for (const auto& row : testing::read_reference("inclined_spin_orbits.csv")) {
    const OrbitSlopes slopes = orbit_slopes(bound_orbit(
        row.number("a"), 0, row.number("p"), row.number("e"), row.number("cos_inclination")));
    for (const auto& [name, slope] : {std::pair{"energy", slopes.energy},
                                      {"angular_momentum", slopes.angular_momentum},
                                      {"carter_constant", slopes.carter_constant},
                                      {"omega_r", slopes.omega_r},
                                      {"omega_theta", slopes.omega_theta},
                                      {"omega_phi", slopes.omega_phi}}) {
      EXPECT_NEAR(slope.value / row.number(sentence("d", name, "_dsigma")), 1, 1e-7) << name;
    }
  }
}

// Piovano, Pantelidou, Mac Uilliam and Witzany, arXiv:2410.05769.
TEST(BoundSlopes, AreThoseOfPiovanoInTheStrongField) {
  const OrbitSlopes slopes = orbit_slopes(bound_orbit(0.9, 0, 4, 0.3, std::sqrt(0.5)));
  EXPECT_NEAR(slopes.omega_r.value / 0.02343695562, 1, 1e-5);
  EXPECT_NEAR(slopes.omega_theta.value / -0.006197862398, 1, 1e-5);
  EXPECT_NEAR(slopes.omega_phi.value / -0.02174269073, 1, 1e-5);
}

TEST(BoundSlopes, AreThoseOfTheCirclesForNoEccentricity) {
  for (const double sigma : {0.0, -0.6}) {
    const BoundOrbit orbit = bound_orbit(0.5, sigma, 9, 0);
    const CircularOrbit circle = *find_orbit({Dynamics::T, 0.5, sigma, Locator::Radius, 9}).orbit;
    for (const auto& [held, fixed] : {std::pair{HeldFixed::TurningPoints, Locator::Radius},
                                      {HeldFixed::Frequencies, Locator::Frequency}}) {
      const OrbitSlopes found = orbit_slopes(orbit, held);
      const OrbitSlopes expected = circle_slopes(circle, fixed);
      for (const auto member :
           {&OrbitSlopes::energy, &OrbitSlopes::angular_momentum, &OrbitSlopes::omega_phi}) {
        EXPECT_NEAR((found.*member).value, (expected.*member).value,
                    (found.*member).error + (expected.*member).error);
        EXPECT_LT((expected.*member).error, 1e-10);
      }
    }
  }
}

TEST(BoundSlopes, TheSeparatrixJoinsTheExactOne) {
  for (const double e : {0.0, 0.6}) {
    const auto slope = [e](double cosine) {
      const auto at = [&](double sigma) {
        return separatrix({.a = 0.7, .sigma = sigma, .e = e, .cos_inclination = cosine});
      };
      return (at(1e-4) - at(-1e-4)) / 2e-4;
    };
    EXPECT_NEAR(slope(1 - 1e-10) / slope(1), 1, 1e-7);
  }
}

// On an inclined spherical orbit, the separatrix is where Omega_r^2 passes through zero.
TEST(BoundSlopes, TheSeparatrixMovesWithTheZeroOfTheRadialFrequency) {
  const BoundRequest request{.a = 0.9, .sigma = 0, .cos_inclination = 0.3};
  BoundRequest spinning = request;
  spinning.sigma = 1;
  constexpr double height = 2e-6;
  const BoundOrbit orbit = bound_orbit(0.9, 0, separatrix(request) + height, 0, 0.3);
  EXPECT_NEAR(-2 * height * orbit_slopes(orbit).omega_r.value / orbit.omega_r,
              separatrix(spinning) - separatrix(request), 1e-4);
}

TEST(BoundSlopes, DivergeWhereTwoOrbitsShareTheirFrequencies) {
  const auto slopes_at = [](double p) {
    return orbit_slopes(bound_orbit(0, 0, p, 0.3), HeldFixed::Frequencies);
  };
  double low = 6.601;
  double high = 8;
  const bool sign = slopes_at(low).energy.value > 0;
  ASSERT_NE(slopes_at(high).energy.value > 0, sign);
  EXPECT_EQ(slopes_at(low).shortfall + slopes_at(high).shortfall, "");
  while (high - low > 1e-10) {
    const double middle = (low + high) / 2;
    ((slopes_at(middle).energy.value > 0) == sign ? low : high) = middle;
  }
  EXPECT_GT(std::abs(slopes_at(low).energy.value), 1e5);
  EXPECT_NE(slopes_at(low).shortfall.find("diverges"), std::string::npos);
}

TEST(BoundSlopes, TheStartingBodyHasTheConstantsOfItsOrbit) {
  const auto gap = [](double sigma) {
    const BoundOrbit orbit = bound_orbit(0.9, sigma, 7, 0.4, 0.5);
    const SpinningBody body = starting_body(orbit);
    const Invariants found =
        invariants(LocalBody(orbit.a, body), {body.momentum, {}, body.observer, {}});
    EXPECT_NEAR(found.spin, std::abs(sigma), 1e-14);
    return std::hypot(found.energy - orbit.energy, found.angular_momentum - orbit.angular_momentum);
  };
  EXPECT_NEAR(gap(2e-3) / gap(-1e-3), 4, 0.05);
}

}  // namespace
}  // namespace gyroflux
