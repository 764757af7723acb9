#include <gtest/gtest.h>

#include "gyroflux/orbit/energetics.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/trajectory.hpp"
#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

// At a fixed mass and spin dE = Omega dJ. It holds only if the mass that is kept at 1 is a constant
// of the motion.
TEST(Quadrupole, ObeysTheFirstLaw) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 50; ++trial) {
    const OrbitRequest request{Dynamics::T,     0.99 * uniform(random),  uniform(random),
                               Locator::Radius, 9 + 2 * uniform(random), 10 * uniform(random)};
    const CircularOrbit orbit = orbit_at(request);
    const CircularOrbit outer = orbit_at(request_like(orbit, Locator::Radius, orbit.r + 1e-4));
    const CircularOrbit inner = orbit_at(request_like(orbit, Locator::Radius, orbit.r - 1e-4));
    EXPECT_NEAR(outer.energy - inner.energy,
                orbit.omega * (outer.angular_momentum - inner.angular_momentum), 1e-14)
        << request;
  }
}

// An oblate body is pulled harder, by 3 C sigma^2 / (2 r^2), and Kepler's law follows.
TEST(Quadrupole, HasItsNewtonianLimit) {
  constexpr double r = 1e6, sigma = 30, C = 8;
  const double ratio = orbit_at({Dynamics::T, 0.7, sigma, Locator::Radius, r, C}).omega /
                       orbit_at(Dynamics::T, 0.7, sigma, r).omega;
  EXPECT_NEAR((ratio * ratio - 1) / (1.5 * C * sigma * sigma / (r * r)), 1, 1e-4);
}

TEST(Quadrupole, VanishesSmoothly) {
  for (const double sigma : {-1.5, 0.0, 0.9}) {
    const CircularOrbit without = orbit_at(Dynamics::T, 0.9, sigma, 3.5);
    const CircularOrbit with = orbit_at({Dynamics::T, 0.9, sigma, Locator::Radius, 3.5, 1e-30});
    for (const auto member : {&CircularOrbit::omega, &CircularOrbit::energy, &CircularOrbit::vt,
                              &CircularOrbit::angular_momentum, &CircularOrbit::pphi}) {
      EXPECT_DOUBLE_EQ(with.*member, without.*member);
    }
  }
}

TEST(Quadrupole, ATrajectoryKeepsItsCircleAndItsConstants) {
  for (const auto& [a, sigma, C, r] :
       {std::array{0.0, 0.9, 1.0, 7.0}, {0.9, -0.9, 5.0, 6.0}, {-0.9, 2.0, -3.0, 12.0}}) {
    const CircularOrbit orbit = orbit_at({Dynamics::T, a, sigma, Locator::Radius, r, C});
    for (const double kick : {0.0, 0.01}) {
      const Trajectory path = integrate_trajectory(Dynamics::T, a, launch(orbit, kick).value(),
                                                   {2 * pi / orbit.omega, 10});
      EXPECT_EQ(path.fate, Fate::Completed);
      const Invariants& drift = path.drift;
      EXPECT_LT(drift.energy + drift.angular_momentum + drift.spin + drift.dynamical_mass +
                    drift.spin_condition,
                1e-12);
      EXPECT_NEAR(path.last.invariants.dynamical_mass, 1, 1e-12);
      if (kick != 0) {
        EXPECT_GT(path.r_max - path.r_min, 0.1);
        continue;
      }
      EXPECT_LT((path.r_max - path.r_min) / r, 1e-11);
      EXPECT_NEAR(path.last.body.position[3], 20 * pi, 1e-9);
      EXPECT_NEAR(path.last.invariants.energy, orbit.energy, 1e-12);
      EXPECT_NEAR(path.last.invariants.angular_momentum, orbit.angular_momentum, 1e-12);
    }
  }
}

// Off the equator every part of the curvature's gradient counts.
TEST(Quadrupole, APrecessingBodyKeepsItsConstants) {
  const CircularOrbit orbit = orbit_at({Dynamics::T, 0.9, 0.9, Locator::Radius, 6, 3});
  SpinningBody body = launch(orbit, 0.02).value();
  body.position[2] = 0.4;
  const KerrGeometry geometry(orbit.a, orbit.r, -std::sin(body.position[2]));
  const Vector4& p = body.momentum;
  const auto across = [&](const Vector4& w) {
    return combine(1, w, -geometry.dot(w, p) / geometry.dot(p, p), p);
  };
  const Vector4 first = across({0, 0.6, 0.05, 0});
  const Vector4 second = across({0, 0.1, -0.08, 0.1});
  for (int a = 0; a < 4; ++a) body.spin[a] = combine(first[a], second, -second[a], first);
  const Trajectory path =
      integrate_trajectory(Dynamics::T, orbit.a, body, {2 * pi / orbit.omega, 5});
  EXPECT_EQ(path.fate, Fate::Completed);
  const Invariants& drift = path.drift;
  EXPECT_LT(drift.energy + drift.angular_momentum + drift.spin + drift.dynamical_mass +
                drift.spin_condition,
            1e-12);
}

TEST(Quadrupole, TheEpicycleStopsAtTheIsco) {
  for (const auto& [a, sigma, C] :
       {std::array{0.0, 0.5, 1.0}, {0.9, -0.9, 5.0}, {-0.9, 0.9, -3.0}, {0.5, 1.0, 300.0}}) {
    const Isco isco = find_isco(Dynamics::T, a, sigma, C);
    ASSERT_TRUE(isco.exists);
    EXPECT_NEAR(radial_modes(isco.orbit).mean / std::pow(isco.orbit.omega, 2), 0, 1e-7);
    EXPECT_GT(C * (isco.orbit.r - find_isco(Dynamics::T, a, sigma).orbit.r), 0.01);
  }
}

// To leading order E(x) gains C sigma^2 x^3 / 2 (Poisson, gr-qc/9709032).
TEST(Quadrupole, EntersTheEnergetics) {
  constexpr double x = 1e-4, sigma = 2, C = 3;
  const Energetics with = find_energetics(Dynamics::T, 0, sigma, x, C).value();
  const Energetics without = find_energetics(Dynamics::T, 0, sigma, x).value();
  const double gain = C * sigma * sigma * x * x * x / 2;
  EXPECT_NEAR((with.orbit.binding_energy - without.orbit.binding_energy) / gain, 1, 1e-3);
  EXPECT_NEAR((with.spin_fraction - without.spin_fraction) * x / (2 * gain), 1, 1e-3);
}

TEST(Quadrupole, IsRefusedByTheOtherDynamics) {
  const SpinningBody body =
      launch(orbit_at({Dynamics::T, 0, 0.5, Locator::Radius, 8, 1}), 0).value();
  for (const Dynamics dynamics :
       {Dynamics::P, Dynamics::OKS, Dynamics::NW, Dynamics::Ham, Dynamics::HamAna}) {
    EXPECT_THROW(find_orbit({dynamics, 0, 0.5, Locator::Radius, 8, 1}), std::invalid_argument);
    EXPECT_THROW(find_isco(dynamics, 0, 0.5, 1), std::invalid_argument);
    EXPECT_THROW(find_energetics(dynamics, 0, 0.5, 0.1, 1), std::invalid_argument);
    EXPECT_THROW(integrate_trajectory(dynamics, 0, body, {100, 1}), std::invalid_argument);
  }
  EXPECT_THROW(find_orbit({Dynamics::T, 0, 0.5, Locator::Radius, 8, missing}),
               std::invalid_argument);
}

}  // namespace
}  // namespace gyroflux
