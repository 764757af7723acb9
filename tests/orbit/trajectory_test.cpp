#include "gyroflux/orbit/trajectory.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <random>

#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/worldline.hpp"
#include "orbit_fixtures.hpp"
#include "support/random_bound_orbit.hpp"

namespace gyroflux {
namespace {

Trajectory kicked(const CircularOrbit& orbit, double kick, double periods = 100, int samples = 0) {
  return integrate_trajectory(orbit.dynamics, orbit.a, launch(orbit, kick).value_or(SpinningBody{}),
                              {2 * pi / orbit.omega, periods, samples});
}

double excursion(const CircularOrbit& orbit, const Trajectory& path) {
  return std::max(path.r_max / orbit.r - 1, 1 - path.r_min / orbit.r);
}

/// The largest drift among the quantities that the paper's Table I calls constant.
double constants_drift(Dynamics dynamics, const Invariants& drift) {
  return std::max({drift.energy, drift.angular_momentum, drift.spin, drift.spin_condition,
                   dynamics == Dynamics::P ? 0 : drift.dynamical_mass,
                   dynamics == Dynamics::T ? 0 : drift.kinematic_mass});
}

constexpr std::array<std::array<double, 3>, 4> stable_orbits = {
    {{0, 0.5, 8}, {0, -0.9, 10}, {0.9, -0.5, 4}, {-0.9, 0.5, 12}}};

TEST(Trajectory, StableOrbitsStayCircular) {
  double worst = 0;
  for (const Dynamics dynamics : spin_conditions) {
    for (const auto& [a, sigma, r] : stable_orbits) {
      const CircularOrbit orbit = orbit_at(dynamics, a, sigma, r);
      const Trajectory path = kicked(orbit, 0);
      EXPECT_EQ(path.fate, Fate::Completed);
      EXPECT_LT(excursion(orbit, path), 1e-11);
      EXPECT_NEAR(path.last.body.position[3] / (200 * pi), 1, 1e-10);
      worst = std::max(worst, excursion(orbit, path));
    }
  }
  std::cout << "largest relative change of r " << worst << '\n';
}

TEST(Trajectory, TheOrbitOfAnotherConditionIsNotCircular) {
  CircularOrbit orbit = orbit_at(Dynamics::P, 0, 0.9, 8);
  orbit.dynamics = Dynamics::OKS;
  EXPECT_GT(excursion(orbit, kicked(orbit, 0, 3)), 1e-4);
}

TEST(Trajectory, KickedOrbitsKeepWhatTableOneSays) {
  double worst = 0;
  double least_varied = 1;
  for (const Dynamics dynamics : spin_conditions) {
    for (const auto& [a, sigma, r] : stable_orbits) {
      const Trajectory path = kicked(orbit_at(dynamics, a, sigma, r), 0.01);
      EXPECT_EQ(path.fate, Fate::Completed);
      EXPECT_LT(constants_drift(dynamics, path.drift), 1e-12);
      worst = std::max(worst, constants_drift(dynamics, path.drift));
      if (dynamics == Dynamics::OKS) continue;
      const double varied =
          dynamics == Dynamics::T ? path.drift.kinematic_mass : path.drift.dynamical_mass;
      EXPECT_GT(varied, 1e-8);
      least_varied = std::min(least_varied, varied);
    }
  }
  std::cout << "constants drift by " << worst << ", the other mass by " << least_varied << '\n';
}

TEST(Trajectory, ATiltedSpinLeavesThePlaneAndKeepsTheConstants) {
  for (const Dynamics dynamics : spin_conditions) {
    const CircularOrbit orbit = orbit_at(dynamics, 0.9, 0.5, 9);
    SpinningBody body = launch(orbit, 0).value_or(SpinningBody{});
    // Turn the spin about the direction of motion, from e_r toward e_theta.
    const KerrGeometry geometry(orbit.a, orbit.r, 0);
    const double ratio = std::sqrt(geometry.metric[1][1] / geometry.metric[2][2]);
    const double c = std::cos(0.7), s = std::sin(0.7);
    body.spin = transform_both(
        {{{1, 0, 0, 0}, {0, c, -s / ratio, 0}, {0, s * ratio, c, 0}, {0, 0, 0, 1}}}, body.spin);
    const Trajectory path =
        integrate_trajectory(dynamics, orbit.a, body, {2 * pi / orbit.omega, 5});
    EXPECT_EQ(path.fate, Fate::Completed);
    EXPECT_GT(std::abs(path.last.body.position[2]), 1e-4);
    EXPECT_LT(constants_drift(dynamics, path.drift), 1e-11) << name(dynamics);
  }
}

TEST(Trajectory, BoundJustOutsideTheIscoAndLostJustInside) {
  for (const Dynamics dynamics : spin_conditions) {
    for (const auto& [a, sigma] : {std::pair(0.0, 0.3), {0.9, -0.5}}) {
      const double r = find_isco(dynamics, a, sigma).orbit.r;
      const CircularOrbit outside = orbit_at(dynamics, a, sigma, 1.002 * r);
      EXPECT_LT(excursion(outside, kicked(outside, -1e-6)), 1e-3);
      const Trajectory inside = kicked(orbit_at(dynamics, a, sigma, 0.998 * r), -1e-6);
      EXPECT_TRUE(inside.fate == Fate::Plunged || inside.fate == Fate::Breakdown);
      EXPECT_LT(inside.r_min, 0.8 * r);
    }
  }
}

TEST(Trajectory, AgreesWithTheRadialModesWhereTheEnergyCannotTell) {
  struct Case {
    Dynamics dynamics;
    double a, sigma, r;
    bool stable;
  };
  for (const Case& c :
       {Case{Dynamics::OKS, 0, 0.9, 8.3, false}, Case{Dynamics::OKS, 0, 0.9, 8.7, true},
        Case{Dynamics::OKS, 0.998, 0.9, 8, false}, Case{Dynamics::OKS, 0.998, 0.9, 4, true},
        Case{Dynamics::P, 0, 1.3, 3.2, false}, Case{Dynamics::P, 0, 1.3, 3.5, true},
        Case{Dynamics::T, 0, 2, 2.7, true}, Case{Dynamics::T, 0.998, 1.8, 1.3, false}}) {
    const CircularOrbit orbit = orbit_at(c.dynamics, c.a, c.sigma, c.r);
    const Isco isco = find_isco(c.dynamics, c.a, c.sigma);
    ASSERT_GT(c.r, isco.stable_from);
    EXPECT_EQ(has_growing_mode(orbit), !c.stable) << c.r;
    EXPECT_EQ(is_stable(orbit, isco), isco.exists || c.stable) << c.r;
    EXPECT_EQ(excursion(orbit, kicked(orbit, 1e-8)) < 1e-5, c.stable) << c.r;
  }
}

TEST(Trajectory, AGeodesicOscillatesAtTheEpicyclicFrequency) {
  for (const auto& [dynamics, sigma] : {std::pair(Dynamics::T, 0.0),
                                        {Dynamics::P, 0.0},
                                        {Dynamics::OKS, 0.0},
                                        {Dynamics::T, 1e-9},
                                        {Dynamics::OKS, 1e-9}}) {
    const CircularOrbit orbit = orbit_at(dynamics, 0, sigma, 10);
    const double kick = 1e-7;
    const double kappa = orbit.omega * std::sqrt(1 - 6.0 / 10);
    const Trajectory path = kicked(orbit, kick, 2.5, 8);
    ASSERT_EQ(path.worldline.size(), 21U);
    for (const WorldlinePoint& point : path.worldline) {
      const double expected = std::sin(kappa * point.body.position[0]);
      EXPECT_NEAR((point.body.position[1] - 10) * kappa / kick, expected, 1e-5);
    }
    EXPECT_LT(constants_drift(dynamics, path.drift), 1e-12);
  }
}

TEST(Trajectory, ABoundBodyDoesNotEscape) {
  for (const double sigma : {0.0, 0.5}) {
    const BoundOrbit orbit = testing::bound_orbit(0, sigma, 20, 0.99);
    const Trajectory path = integrate_trajectory(
        Dynamics::T, 0, BoundWorldline(orbit).at_phase(0).body, {2 * pi / orbit.omega_r, 3});
    EXPECT_EQ(path.fate, Fate::Completed);
    EXPECT_NEAR(path.r_max, 2000, 0.1);
    EXPECT_NEAR(path.last.body.position[3], 6 * pi * orbit.omega_phi / orbit.omega_r, 1e-5);
  }
}

// A geodesic turns where (E (r^2 + a^2) - a L)^2 = Delta (r^2 + (L - a E)^2).
TEST(Trajectory, TheFateOfAKickedGeodesicIsThatOfItsPotential) {
  std::mt19937 random(4);
  std::uniform_real_distribution<double> unit(0, 1);
  std::map<Fate, int> seen;
  for (int trial = 0; trial < 60; ++trial) {
    const double a = 0.998 * std::sin(2 * pi * unit(random));
    const CircularOrbit orbit = orbit_at(Dynamics::T, a, 0, 10 * std::pow(300, unit(random)));
    const double kick = -0.8 * unit(random) * unit(random);
    const Trajectory path = kicked(orbit, kick, 2);
    const double energy = path.last.invariants.energy;
    const double momentum = path.last.invariants.angular_momentum;
    bool turns = false;
    for (double r = 1 + std::sqrt(1 - a * a); r < 0.9999 * orbit.r; r *= 1.0001) {
      turns = turns || std::pow(energy * (r * r + a * a) - a * momentum, 2) <
                           (r * (r - 2) + a * a) * (r * r + std::pow(momentum - a * energy, 2));
    }
    const bool leaves = energy >= 1 && path.r_max > 100 * orbit.r;
    EXPECT_EQ(path.fate, !turns   ? Fate::Plunged
                         : leaves ? Fate::Escaped
                                  : Fate::Completed)
        << "a = " << a << ", r = " << orbit.r << ", kick = " << kick;
    ++seen[path.fate];
  }
  EXPECT_EQ(seen.size(), 3U);
}

TEST(Trajectory, SaysWhyItStopped) {
  EXPECT_FALSE(launch(orbit_at(Dynamics::T, 0, 0, 10), 0.9));
  EXPECT_EQ(kicked(orbit_at(Dynamics::T, 0, 0.5, 10), 0.5).fate, Fate::Escaped);
  EXPECT_EQ(kicked(orbit_at(Dynamics::T, 0, 1.5, 2.64), -1e-3).fate, Fate::Breakdown);
  EXPECT_EQ(kicked(orbit_at(Dynamics::P, 0, 1e-9, 10), 1e-3).fate, Fate::TooStiff);
}

}  // namespace
}  // namespace gyroflux
