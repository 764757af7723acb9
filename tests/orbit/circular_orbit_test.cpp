#include <gtest/gtest.h>

#include <stdexcept>

#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

using Long = long double;
constexpr double ulp = std::numeric_limits<double>::epsilon();

// Bardeen, Press and Teukolsky (1972).
TEST(CircularOrbit, GeodesicsAreRightToTheLastBits) {
  for (const Dynamics dynamics : orbit_dynamics) {
    for (const double a : {0.0, -0.998, 0.5, 0.998}) {
      for (const double height : {0.05, 0.5, 7.0, 1e3, 1e6}) {
        const CircularOrbit orbit = orbit_at(dynamics, a, 0, light_ring(a) + height);
        const Long u = 1 / Long(orbit.r), q = a * u * std::sqrt(u);
        const Long root = std::sqrt(1 - 3 * u + 2 * q);
        const Long binding = ((2 * u - q) * (2 * u - q) - u) / (root * (1 - 2 * u + q + root));
        const Long momentum = (1 - 2 * q + a * (a * u) * u) / (std::sqrt(u) * root);
        EXPECT_NEAR(orbit.omega * (1 + q) / (u * std::sqrt(u)) - 1, 0, ulp);
        EXPECT_NEAR(orbit.vt * root / (1 + q) - 1, 0, 2 * ulp);
        EXPECT_NEAR(orbit.binding_energy / binding - 1, 0, 2 * ulp);
        EXPECT_NEAR(orbit.angular_momentum / momentum - 1, 0, 2 * ulp);
      }
    }
  }
}

// Under T the force balance is a quadratic for y = r^2 / (1/omega - a) - a, whose physical root
// is known. That decides both the branch and where it ends.
TEST(CircularOrbit, TulczyjewFollowsItsClosedForm) {
  RandomOrbits random(4);
  for (int i = 0; i < 2000; ++i) {
    OrbitRequest request = random.next();
    request.dynamics = Dynamics::T;
    request.value -= i % 4 == 0 ? 0.05 : 0;  // also inside the light ring
    const Long a = request.a, sigma = request.sigma, r = request.value;
    const Long q = sigma * sigma / (r * r * r);
    const Long b = a * (2 + q) + 3 * sigma / r, c = (1 + 2 * q) * (r - a * a);
    const Long y = 2 * c / (b + std::sqrt(b * b + 4 * (1 - q) * c));
    const bool timelike = y > 0 && y * y < r * (r - 2) + a * a;
    const auto orbit = find_orbit(request).orbit;
    ASSERT_EQ(orbit.has_value(), timelike) << request;
    if (orbit) {
      EXPECT_NEAR(orbit->omega * (r * r / (y + a) + a) - 1, 0, 2 * ulp) << request;
    }
  }
}

TEST(CircularOrbit, WideOrbitsKeepTheirBindingEnergy) {
  for (const Dynamics dynamics : orbit_dynamics) {
    for (const double x : {1e-6, 1e-9, 1e-30}) {
      const double series =
          -x / 2 * (1 - x * (0.75 + x * 27 / 8)) - 0.7 * std::pow(x, 2.5) * (1 + 1.5 * x);
      const CircularOrbit orbit = orbit_at({dynamics, 0, 0.7, Locator::Frequency, x});
      EXPECT_NEAR(orbit.binding_energy / series, 1, 3 * ulp) << name(dynamics) << ' ' << x;
    }
  }
}

TEST(CircularOrbit, NoneWhereTheBranchHasEnded) {
  for (const Dynamics dynamics : orbit_dynamics) {
    for (const double r : {0.5, 2.0, 2.9, 3.0}) {
      EXPECT_FALSE(find_orbit({dynamics, 0, 0, Locator::Radius, r}).orbit);
    }
    EXPECT_TRUE(find_orbit({dynamics, 0, 0, Locator::Radius, 3 + 1e-9}).orbit);
    EXPECT_TRUE(find_orbit({dynamics, 0, 0, Locator::Frequency, 0.33333}).orbit);
    for (const double x : {0.33334, 1.0, 1e300}) {
      EXPECT_FALSE(find_orbit({dynamics, 0, 0, Locator::Frequency, x}).orbit);
    }
    EXPECT_FALSE(find_orbit({dynamics, 0, 0, Locator::Radius, 1e300}).orbit);
  }
  EXPECT_FALSE(find_orbit({Dynamics::P, 0, -0.9, Locator::Radius, 4}).orbit);
  EXPECT_FALSE(find_orbit({Dynamics::OKS, 0, 0.9, Locator::Radius, 4}).orbit);
  EXPECT_TRUE(find_orbit({Dynamics::P, 0, -0.5, Locator::Radius, 4}).orbit);
  EXPECT_TRUE(find_orbit({Dynamics::Ham, 0, -0.5, Locator::Radius, 4}).orbit);
}

TEST(CircularOrbit, AnyAcceptedSpinGetsAnAnswer) {
  for (const Dynamics dynamics : orbit_dynamics) {
    for (const double sigma : {-100.0, -10.0, 1e-300, 10.0, 100.0}) {
      const double a = dynamics == Dynamics::Ham ? 0 : 1 - 1e-15;
      EXPECT_GT(orbit_at(dynamics, a, sigma, 500).omega, 0);
      for (const double value : {1e-300, 0.01, 0.3, 1.0001, 3.0, 30.0}) {
        for (const Locator locator : {Locator::Radius, Locator::Frequency, Locator::Isco}) {
          const OrbitSearch search = find_orbit({dynamics, a, sigma, locator, value});
          EXPECT_TRUE(search.orbit ? search.orbit->vt >= 1 : !search.reason.empty());
        }
      }
    }
  }
}

TEST(CircularOrbit, RefusesWhatIsNotARequest) {
  for (const OrbitRequest& request : {OrbitRequest{Dynamics::T, 1, 0, Locator::Radius, 6},
                                      OrbitRequest{Dynamics::T, missing, 0, Locator::Radius, 6},
                                      OrbitRequest{Dynamics::T, 0, missing, Locator::Radius, 6},
                                      OrbitRequest{Dynamics::T, 0, 0, Locator::Radius, missing},
                                      OrbitRequest{Dynamics::T, 0, 0, Locator::Frequency, 0},
                                      OrbitRequest{Dynamics::HamAna, 0.1, 0, Locator::Radius, 6},
                                      OrbitRequest{Dynamics::BFG, 0, 0, Locator::Isco, 0}}) {
    EXPECT_THROW(find_orbit(request), std::invalid_argument) << request;
  }
}

}  // namespace
}  // namespace gyroflux
