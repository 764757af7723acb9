#include "gyroflux/orbit/isco.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "gyroflux/orbit/radial_modes.hpp"
#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

// Bardeen, Press and Teukolsky (1972).
TEST(Isco, OfAGeodesic) {
  for (const Dynamics dynamics : spin_conditions) {
    for (const double a : {-0.998, -0.3, 0.0, 0.7, 0.998}) {
      const long double s = a;
      const long double z1 = 1 + std::cbrt(1 - s * s) * (std::cbrt(1 + s) + std::cbrt(1 - s));
      const long double z2 = std::sqrt(3 * s * s + z1 * z1);
      const double r = 3 + z2 - std::copysign(std::sqrt((3 - z1) * (3 + z1 + 2 * z2)), s);
      EXPECT_DOUBLE_EQ(find_isco(dynamics, a, 0).orbit.r, r);
    }
  }
}

TEST(Isco, ShiftsAsThePaperSaysAtFirstOrder) {
  const double sigma = 1e-5;
  double worst = 0;
  for (const Dynamics dynamics :
       {Dynamics::T, Dynamics::P, Dynamics::OKS, Dynamics::Ham, Dynamics::HamAna}) {
    const CircularOrbit up = find_isco(dynamics, 0, sigma).orbit;
    const CircularOrbit down = find_isco(dynamics, 0, -sigma).orbit;
    const auto expect = [&](double CircularOrbit::*member, double slope) {
      const double found = (up.*member - down.*member) / (2 * sigma);
      EXPECT_NEAR(found / slope, 1, 3e-10) << name(dynamics);
      worst = std::max(worst, std::abs(found / slope - 1));
    };
    expect(&CircularOrbit::x, 1 / (12 * std::sqrt(6)));
    expect(&CircularOrbit::r, -2 * std::sqrt(6) / 3);
    expect(&CircularOrbit::binding_energy, -std::sqrt(3) / 108);
    expect(&CircularOrbit::angular_momentum, std::sqrt(2) / 3);
    if (dynamics == Dynamics::Ham || is_closed_form(dynamics)) {
      expect(&CircularOrbit::eob_radius, -std::sqrt(2));
      expect(&CircularOrbit::eob_pphi, std::sqrt(2) / 3 - 1);
    }
  }
  std::cout << "largest relative difference " << worst << '\n';
}

TEST(Isco, EndsWithoutJumpingToAnotherRoot) {
  EXPECT_TRUE(find_isco(Dynamics::T, 0, 1.6505).exists);
  EXPECT_FALSE(find_isco(Dynamics::T, 0, 1.6525).exists);
  for (auto [dynamics, with, without] :
       {std::tuple(Dynamics::OKS, 0.520415, 0.520425), std::tuple(Dynamics::P, 0.94196, 0.94198)}) {
    ASSERT_TRUE(find_isco(dynamics, 0, with).exists);
    for (double sigma = without; sigma < 2; sigma += 0.05) {
      EXPECT_FALSE(find_isco(dynamics, 0, sigma).exists) << name(dynamics) << ' ' << sigma;
    }
    while (without - with > 1e-10) {
      const double middle = (with + without) / 2;
      (find_isco(dynamics, 0, middle).exists ? with : without) = middle;
    }
    // The last ISCO found is where the minimum of E meets the maximum: d^2E/dr^2 is zero too.
    const double r = find_isco(dynamics, 0, with).orbit.r;
    const auto energy = [d = dynamics, s = with](double at) {
      return orbit_at(d, 0, s, at).energy;
    };
    EXPECT_NEAR((energy(r + 1e-3) - 2 * energy(r) + energy(r - 1e-3)) / 1e-6, 0, 1e-5);
    std::cout << name(dynamics) << " ends at sigma = " << with << '\n';
  }
}

TEST(Isco, NoOrbitOutsideItHasLessEnergy) {
  RandomOrbits random(5);
  for (int i = 0; i < 200; ++i) {
    const OrbitRequest request = random.next();
    if (request.dynamics == Dynamics::Ham) continue;
    const Isco isco = find_isco(request.dynamics, request.a, request.sigma);
    const double edge =
        isco.exists ? isco.orbit.r : std::max(isco.stable_from, light_ring(request.a));
    const auto energy = [&](double factor) {
      return orbit_at(request.dynamics, request.a, request.sigma, edge * factor).energy;
    };
    for (double height = 1e-4; height < 10; height *= 1.5) {
      ASSERT_LT(energy(1 + height), energy(1 + 1.5 * height)) << request;
    }
    if (edge != isco.stable_from) continue;
    if (isco.exists) {
      EXPECT_FALSE(energy(1 - 1e-6) < energy(1)) << request;
    } else {
      EXPECT_TRUE(std::isnan(energy(1 - 1e-9))) << request;
    }
  }
}

TEST(Isco, DividesStableFromUnstable) {
  for (const Dynamics dynamics : orbit_dynamics) {
    for (const double sigma : {-2.0, -0.5, 0.0, 1e-9, 1e-5, 0.5}) {
      const Isco isco = find_isco(dynamics, 0, sigma);
      const double r = isco.orbit.r;
      for (const double outside : {r, r + 1e-9, r + 1, 40.0, 1e6}) {
        EXPECT_TRUE(is_stable(orbit_at(dynamics, 0, sigma, outside), isco));
      }
      EXPECT_FALSE(is_stable(orbit_at(dynamics, 0, sigma, r - 1e-9), isco));
    }
  }
}

TEST(Isco, IsWhereTheEquationsOfMotionLoseTheirEpicycle) {
  for (const Dynamics dynamics : spin_conditions) {
    for (const auto& [a, sigma] : {std::pair(0.0, 0.5), {0.9, -0.5}, {-0.9, 0.3}}) {
      const CircularOrbit isco = find_isco(dynamics, a, sigma).orbit;
      const auto [mean, discriminant] = radial_modes(isco);
      EXPECT_NEAR(mean, std::sqrt(discriminant), 1e-7 * (mean + isco.omega * isco.omega));
    }
  }
}

}  // namespace
}  // namespace gyroflux
