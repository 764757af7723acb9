// NW, and the Hamiltonian on Kerr, which is NW to first order in the spin.
#include <gtest/gtest.h>

#include "gyroflux/orbit/energetics.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/orbit/trajectory.hpp"
#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

constexpr std::array holes = {-0.99, -0.4, 0.0, 0.6, 0.9, 0.99};

TEST(NewtonWigner, ItAndHamHaveTheFirstOrderOfT) {
  const auto isco_shift = [](Dynamics dynamics, double a) {
    constexpr double h = 1e-5;
    return (find_isco(dynamics, a, h).orbit.x - find_isco(dynamics, a, -h).orbit.x) / (2 * h);
  };
  double worst = 0;
  for (const Dynamics dynamics : {Dynamics::NW, Dynamics::Ham}) {
    for (const double a : holes) {
      worst = std::max(worst, std::abs(isco_shift(dynamics, a) / isco_shift(Dynamics::T, a) - 1));
      for (const double x : {1e-8, 0.01, 0.11}) {
        EXPECT_NEAR(find_energetics(dynamics, a, 0, x).value().spin_orbit /
                        find_energetics(Dynamics::T, a, 0, x).value().spin_orbit,
                    1, 1e-13);
      }
    }
  }
  EXPECT_LT(worst, 3e-10);
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(NewtonWigner, ATrajectoryKeepsItsCircleAndItsConstants) {
  for (const auto& [a, sigma, r] :
       {std::array{0.0, 0.9, 7.0}, {0.9, -0.9, 6.0}, {0.99, 0.5, 2.5}, {-0.9, 2.0, 12.0}}) {
    const CircularOrbit orbit = orbit_at(Dynamics::NW, a, sigma, r);
    for (const double kick : {0.0, 0.01}) {
      const Trajectory path = integrate_trajectory(Dynamics::NW, a, launch(orbit, kick).value(),
                                                   {2 * pi / orbit.omega, 10});
      EXPECT_EQ(path.fate, Fate::Completed);
      const Invariants& drift = path.drift;
      EXPECT_LT(drift.energy + drift.angular_momentum + drift.spin_condition, 1e-12);
      if (kick != 0) {
        EXPECT_GT(std::min(drift.dynamical_mass, drift.spin), 1e-8);
        continue;
      }
      EXPECT_LT((path.r_max - path.r_min) / r, 1e-11);
      EXPECT_NEAR(path.last.body.position[3], 20 * pi, 1e-9);
      EXPECT_NEAR(path.last.invariants.dynamical_mass, 1, 1e-12);
      EXPECT_NEAR(path.last.invariants.spin, std::abs(sigma), 1e-12);
    }
  }
}

TEST(NewtonWigner, TheEpicycleStopsAtTheIsco) {
  for (const double a : {-0.9, 0.0, 0.9}) {
    for (const double sigma : {-0.9, 0.5}) {
      const Isco isco = find_isco(Dynamics::NW, a, sigma);
      ASSERT_TRUE(isco.exists);
      EXPECT_NEAR(radial_modes(isco.orbit).mean / std::pow(isco.orbit.omega, 2), 0, 1e-7);
    }
  }
}

// At the first of these radii v^r changes sign against p^r, and at the second E stops growing with
// the speed. Either turns the sign of dE/dr, and the orbits on both sides are stable.
TEST(NewtonWigner, OnlyALossOfStabilityIsAnIsco) {
  for (const auto& [a, sigma, r] :
       {std::array{-0.820154, 36.6367, 8.98949}, {-0.774117, 8.66826, 3.89793}}) {
    for (const double factor : {0.999, 1.001}) {
      const CircularOrbit orbit = orbit_at(Dynamics::NW, a, sigma, factor * r);
      EXPECT_GT(radial_modes(orbit).mean, 0);
      EXPECT_TRUE(is_stable(orbit, find_isco(Dynamics::NW, a, sigma)));
    }
  }
}

TEST(NewtonWigner, StabilityCanEndAtAPoleOfTheClosure) {
  constexpr double a = 0.97, sigma = 2.3;
  const double r = find_isco(Dynamics::NW, a, sigma).orbit.r;
  EXPECT_GT(radial_modes(orbit_at(Dynamics::NW, a, sigma, 1.001 * r)).mean, 1);
  EXPECT_LT(radial_modes(orbit_at(Dynamics::NW, a, sigma, 0.999 * r)).mean, -1);
}

/// E of a Newton-Wigner body with J = P + sigma, to first order in sigma. It comes from the two
/// Killing constants, and shares no formula with the Hamiltonian.
double linear_energy(double a, double sigma, double r, double P) {
  const KerrGeometry geometry(a, r, 0);
  const Matrix4& g = geometry.inverse_metric;
  const double energy =
      (g[0][3] * P - std::sqrt(std::pow(g[0][3] * P, 2) - g[0][0] * (1 + g[3][3] * P * P))) /
      g[0][0];
  const Vector4 p = geometry.raise({-energy, 0, 0, P});
  const Vector4 V = newton_wigner_observer(geometry, p);
  const SpinningBody body{{0, r, 0, 0}, p, aligned_spin(sigma, r, geometry.lower(V)), V};
  const Invariants constants = invariants(LocalBody(a, body), {p, {}, V, {}});
  return constants.energy + (P + sigma - constants.angular_momentum) * p[3] / p[0];
}

TEST(KerrHamiltonian, IsTheLinearEnergyOfANewtonWignerBody) {
  for (const double a : holes) {
    for (const double sigma : {-0.9, 0.9}) {
      const CircularOrbit orbit = orbit_at(Dynamics::Ham, a, sigma, light_ring(a) + 2);
      const auto H = [&](double dR, double dP) {
        return linear_energy(a, sigma, orbit.eob_radius + dR, orbit.eob_pphi + dP);
      };
      constexpr double h = 1e-5;
      EXPECT_NEAR(H(0, 0), orbit.energy, 1e-14);
      EXPECT_NEAR((H(h, 0) - H(-h, 0)) / (2 * h), 0, 1e-9);
      EXPECT_NEAR((H(0, h) - H(0, -h)) / (2 * h), orbit.omega, 1e-9);
    }
  }
}

TEST(KerrHamiltonian, BecomesThePapersWithoutTheHolesSpin) {
  for (const double sigma : {-0.9, 0.5, 1.5}) {
    for (const double r : {4.5, 10.0, 1e6}) {
      const CircularOrbit paper = orbit_at(Dynamics::Ham, 0, sigma, r);
      const CircularOrbit kerr = orbit_at(Dynamics::Ham, 1e-30, sigma, r);
      for (const auto member :
           {&CircularOrbit::omega, &CircularOrbit::binding_energy, &CircularOrbit::vt,
            &CircularOrbit::eob_radius, &CircularOrbit::eob_pphi}) {
        EXPECT_DOUBLE_EQ(kerr.*member, paper.*member);
      }
    }
  }
}

}  // namespace
}  // namespace gyroflux
