#include "gyroflux/orbit/bound_orbit.hpp"

#include <gtest/gtest.h>

#include <type_traits>

#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/orbit/worldline.hpp"
#include "support/random_bound_orbit.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::bound_orbit;

static_assert(std::is_trivially_copyable_v<BoundOrbit>);

TEST(BoundOrbit, MatchesTheReferenceTable) {
  for (const auto& row : testing::read_reference("eccentric_orbits.csv")) {
    const BoundOrbit orbit =
        bound_orbit(row.number("a"), row.number("sigma"), row.number("p"), row.number("e"));
    SCOPED_TRACE(testing::describe(orbit));
    EXPECT_NEAR(orbit.energy / row.number("energy"), 1, 1e-11);
    EXPECT_NEAR(orbit.angular_momentum / row.number("angular_momentum"), 1, 1e-11);
    EXPECT_NEAR(orbit.omega_r / row.number("omega_r"), 1, 1e-10);
    EXPECT_NEAR(orbit.omega_phi / row.number("omega_phi"), 1, 1e-10);
  }
}

TEST(BoundOrbit, HasTheClosedFormsOfSchwarzschild) {
  for (const double e : {0.0, 1e-12, 0.3, 0.99}) {
    for (const double p : {6 + 2 * e + 2e-6, 10.0, 1e8}) {
      const BoundOrbit orbit = bound_orbit(0, 0, p, e, 0.6);
      const double square = p * p / (p - 3 - e * e);
      const double binding = (1 - e * e) * (p - 4) / (p * (p - 3 - e * e));
      EXPECT_NEAR(orbit.separatrix, 6 + 2 * e, 1e-14);
      EXPECT_NEAR(orbit.angular_momentum / std::sqrt(square), 0.6, 1e-15);
      EXPECT_NEAR(orbit.carter_constant / square, 0.64, 1e-15);
      EXPECT_NEAR(orbit.binding_energy * (1 + orbit.energy) / binding, -1, 1e-14);
      EXPECT_NEAR(orbit.omega_theta / orbit.omega_phi, 1, 1e-15);
    }
  }
}

TEST(BoundOrbit, JoinsTheCirclesAndTheirIsco) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const BoundOrbit drawn = testing::random_bound_orbit(random, false, 0, 0.01, 1e4);
    SCOPED_TRACE(testing::describe(drawn));
    const CircularOrbit circle =
        find_orbit({Dynamics::T, drawn.a, drawn.sigma, Locator::Radius, drawn.p}).orbit.value();
    for (const double e : {0.0, 1e-12, 1e-6}) {
      const BoundOrbit orbit = bound_orbit(drawn.a, drawn.sigma, drawn.p, e);
      const double allowed = 2e-15 + 1e3 * e * e;
      EXPECT_NEAR(orbit.binding_energy / circle.binding_energy, 1, allowed);
      EXPECT_NEAR(orbit.angular_momentum / circle.angular_momentum, 1, allowed);
      EXPECT_NEAR(orbit.omega_phi / circle.omega, 1, allowed);
    }
    if (const Isco isco = find_isco(Dynamics::T, drawn.a, drawn.sigma); isco.exists) {
      EXPECT_NEAR(drawn.separatrix, isco.orbit.r, 1e-10);
    }
  }
}

TEST(BoundOrbit, HasTheEpicyclicFrequenciesOfKerr) {
  const double a = -0.8;
  const double r = 11;
  const double drag = a / std::pow(r, 1.5);
  for (const double cos_inclination : {1.0, 1 - 1e-15}) {
    const BoundOrbit orbit = bound_orbit(a, 0, r, 0, cos_inclination);
    EXPECT_NEAR(std::pow(orbit.omega_r / orbit.omega_phi, 2),
                1 - 6 / r + 8 * drag - 3 * a * a / (r * r), 1e-14);
    EXPECT_NEAR(std::pow(orbit.omega_theta / orbit.omega_phi, 2),
                1 - 4 * drag + 3 * a * a / (r * r), 1e-14);
  }
}

TEST(BoundOrbit, SaysWhyThereIsNone) {
  const auto reason = [](double p) { return find_bound_orbit({.value = p, .e = 0.5}).reason; };
  EXPECT_EQ(reason(7), "p is not above the separatrix, 7");
  EXPECT_EQ(reason(1), "p is not above the separatrix, 7");
  EXPECT_NE(reason(7 + 1e-9).find("within"), std::string::npos);
  const BoundRequest fast{
      .a = 0.99, .sigma = 1, .locator = BoundLocator::AboveSeparatrix, .value = 0.01, .e = 0.5};
  EXPECT_NE(find_bound_orbit(fast).reason.find("faster than light"), std::string::npos);
  for (const BoundRequest& request :
       {BoundRequest{.value = 10, .e = 1},
        {.value = 10, .e = -0.1},
        {.value = missing},
        {.a = 1, .value = 10},
        {.value = 10, .cos_inclination = -0.1},
        {.dynamics = Dynamics::OKS, .sigma = 0.1, .value = 10, .cos_inclination = 0.5},
        {.dynamics = Dynamics::P, .value = 10, .e = 0.1}}) {
    EXPECT_THROW(find_bound_orbit(request), std::invalid_argument);
  }
}

/// The worldline solves the Mathisson-Papapetrou equations, which share no formula with it.
void expect_motion(const BoundWorldline& worldline, double t, Chart chart) {
  const BoundOrbit& orbit = worldline.orbit();
  const auto at = [&](double time) {
    const WorldlineEvent point = worldline.at_time(time);
    return chart == Chart::Ingoing ? to_ingoing(orbit.a, point) : point;
  };
  const WorldlineEvent point = at(t);
  const LocalBody local(orbit.a, point.body, chart);
  const Closure closure = tulczyjew.close(local).value();
  const Invariants constants = invariants(local, closure);
  EXPECT_NEAR(constants.energy, orbit.energy, 1e-11);
  EXPECT_NEAR(constants.angular_momentum, orbit.angular_momentum, 1e-11);
  EXPECT_NEAR(constants.dynamical_mass, 1, 1e-11);
  EXPECT_NEAR(constants.spin, std::abs(orbit.sigma), 1e-11);

  const SpinningBody rate = rate_of_change(local, closure);
  const double step = 1e-4;
  const SpinningBody later = at(t + step).body;
  const SpinningBody earlier = at(t - step).body;
  const double span = later.position[0] - earlier.position[0];
  for (int c = 0; c < 4; ++c) {
    EXPECT_NEAR(closure.velocity[c], point.velocity[c], 1e-10 * point.velocity[0]);
    EXPECT_NEAR((later.position[c] - earlier.position[c]) / span, rate.position[c], 1e-7);
    EXPECT_NEAR((later.momentum[c] - earlier.momentum[c]) / span, rate.momentum[c], 1e-7);
    EXPECT_NEAR((later.spin[1][c] - earlier.spin[1][c]) / span, rate.spin[1][c], 1e-7);
  }
}

TEST(BoundWorldline, ObeysTheEquationsOfMotionInBothCharts) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const BoundWorldline worldline(
        testing::random_bound_orbit(random, trial % 2 == 0, 0.9, 1e-5, 30));
    SCOPED_TRACE(testing::describe(worldline.orbit()));
    const double t = std::uniform_real_distribution<double>(-500, 500)(random);
    EXPECT_NEAR(worldline.at_time(t).body.position[0], t, 1e-10);
    expect_motion(worldline, t, Chart::BoyerLindquist);
    expect_motion(worldline, t, Chart::Ingoing);
  }
}

TEST(BoundWorldline, StartsAtPeriapsisOnTheEquator) {
  const BoundOrbit orbit = bound_orbit(0.9, 0, 6, 0.5, 0.5);
  const WorldlineEvent start = BoundWorldline(orbit).at_time(0);
  const Vector4 expected = {0, 4, 0, 0};
  for (int c = 0; c < 4; ++c) EXPECT_NEAR(start.body.position[c], expected[c], 1e-14);
  EXPECT_NEAR(16 * start.velocity[2], -std::sqrt(orbit.carter_constant), 1e-14);
}

}  // namespace
}  // namespace gyroflux
