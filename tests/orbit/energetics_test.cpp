#include "gyroflux/orbit/energetics.hpp"

#include <gtest/gtest.h>

#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

Energetics energetics_at(Dynamics dynamics, double a, double sigma, double x) {
  return find_energetics(dynamics, a, sigma, x).value_or(Energetics{});
}

TEST(Energetics, EveryDynamicsHasTheSameLinearTerm) {
  for (const Dynamics dynamics :
       {Dynamics::T, Dynamics::P, Dynamics::OKS, Dynamics::Ham, Dynamics::HamAna}) {
    for (const double x : {1e-6, 1e-3, 0.04, 0.2, 0.3}) {
      const double root = std::sqrt(1 - 3 * x);
      const double linear = -std::pow(x, 2.5) / root;
      const double geodesic = x * (4 * x - 1) / (root * (1 - 2 * x + root));
      for (const double sigma : {0.0, 1e-15, -1e-9}) {
        const Energetics found = energetics_at(dynamics, 0, sigma, x);
        EXPECT_NEAR(found.spin_orbit / linear, 1, 1e-14) << name(dynamics) << ' ' << x;
        const double fraction = -sigma * linear / geodesic;
        EXPECT_NEAR(found.spin_fraction, fraction,
                    std::abs(fraction) * (1e-14 + 10 * std::abs(sigma)));
      }
    }
  }
}

TEST(Energetics, FollowsItsDefinitionsOnEitherSideOfTheQuadrature) {
  for (const Dynamics dynamics : orbit_dynamics) {
    const double a = dynamics == Dynamics::Ham ? 0 : 0.9;
    for (const double x : {1e-3, 3e-3, 0.03, 0.1}) {
      const auto binding = [&](double sigma) {
        return orbit_at({dynamics, a, sigma, Locator::Frequency, x}).binding_energy;
      };
      const Energetics found = energetics_at(dynamics, a, -0.8, x);
      EXPECT_EQ(found.orbit.binding_energy, binding(-0.8));
      EXPECT_NEAR(found.spin_fraction, 1 - binding(-0.8) / binding(0), 5e-16);
      EXPECT_NEAR(found.spin_orbit, (binding(0.8) - binding(-0.8)) / 1.6, 3e-16 * x);
    }
  }
}

TEST(Energetics, TheSpinOrbitPartLeavesTheLinearTermAsSigmaSquared) {
  const auto excess = [](Dynamics dynamics, double sigma) {
    return energetics_at(dynamics, 0, sigma, 0.04).spin_orbit /
               energetics_at(Dynamics::HamAna, 0, sigma, 0.04).spin_orbit -
           1;
  };
  for (const Dynamics dynamics : orbit_dynamics) {
    EXPECT_NEAR(excess(dynamics, 0.9) / excess(dynamics, 0.2), 20.25, 0.1) << name(dynamics);
  }
  // The paper's Sec. IV A: T and P go together, and OKS is an order of magnitude further off.
  EXPECT_NEAR(excess(Dynamics::P, 0.5) / excess(Dynamics::T, 0.5), 1, 0.01);
  EXPECT_NEAR(std::log10(excess(Dynamics::OKS, 0.5) / excess(Dynamics::T, 0.5)), 1, 0.3);
}

TEST(Energetics, HamAnaIsHamToFirstOrder) {
  const double sigma = 1e-4;
  const CircularOrbit linear = energetics_at(Dynamics::HamAna, 0, sigma, 0.15).orbit;
  const CircularOrbit full = energetics_at(Dynamics::Ham, 0, sigma, 0.15).orbit;
  for (const auto member : {&CircularOrbit::r, &CircularOrbit::energy, &CircularOrbit::eob_radius,
                            &CircularOrbit::eob_pphi, &CircularOrbit::angular_momentum}) {
    EXPECT_NEAR(linear.*member, full.*member, sigma * sigma);
  }
}

TEST(Energetics, LeavesOutWhatIsUndefined) {
  EXPECT_FALSE(find_energetics(Dynamics::HamAna, 0, 0.5, 0.34));
  EXPECT_FALSE(find_energetics(Dynamics::OKS, 0, 0.9, 0.2));
  const Energetics lone = energetics_at(Dynamics::OKS, 0, -0.9, 0.2);
  EXPECT_TRUE(std::isnan(lone.spin_orbit) && std::isfinite(lone.spin_fraction));
  for (const Dynamics dynamics : {Dynamics::T, Dynamics::HamAna}) {
    const Energetics marginal = energetics_at(dynamics, 0, 0.1, 0.25);
    EXPECT_TRUE(std::isnan(marginal.spin_fraction) && std::isfinite(marginal.spin_orbit));
  }
  const CircularOrbit unmapped = energetics_at(Dynamics::Ham, 0, 2, 0.25).orbit;
  EXPECT_TRUE(std::isnan(unmapped.r) && std::isfinite(unmapped.eob_radius));
}

}  // namespace
}  // namespace gyroflux
