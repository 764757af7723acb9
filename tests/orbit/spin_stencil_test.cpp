#include "gyroflux/orbit/spin_stencil.hpp"

#include <gtest/gtest.h>

#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

struct Derivative {
  double value = 0;
  double rough = 0;
};

template <class Function>
Derivative differentiate(const std::vector<SpinNode>& nodes, const Function& function) {
  Derivative sum;
  for (const SpinNode& node : nodes) {
    sum.value += node.weight * function(node.orbit);
    sum.rough += node.rough_weight * function(node.orbit);
  }
  return sum;
}

// To first order omega = r^(-3/2) (1 - 3 sigma / (2 r^(3/2))). Its fourth power stands in for a
// flux.
TEST(SpinStencil, MeetsTheNeedsOfBothSolvers) {
  for (const Dynamics dynamics : orbit_dynamics) {
    for (const double r : {3.3, 6.0, 30.0, 1e4}) {
      const CircularOrbit orbit = orbit_at(dynamics, 0, 0, r);
      const auto flux = [&](const CircularOrbit& o) { return std::pow(o.omega / orbit.omega, 4); };
      const auto radius = [](const CircularOrbit& o) { return o.r; };
      for (const auto& [pairs, noise, accuracy] : {std::tuple(4, 1e-14, 1e-10), {2, 1e-7, 1e-4}}) {
        const auto nodes = spin_stencil(orbit, Locator::Radius, pairs, noise);
        ASSERT_EQ(nodes.size(), 2U * pairs);
        EXPECT_NEAR(differentiate(nodes, flux).value / (-6 * orbit.omega), 1, accuracy)
            << name(dynamics) << r;
        const auto at_fixed_x = spin_stencil(orbit, Locator::Frequency, pairs, noise);
        EXPECT_NEAR(differentiate(at_fixed_x, radius).value * std::sqrt(r), -1, accuracy)
            << name(dynamics) << r;
      }
    }
  }
}

TEST(SpinStencil, TheRoughSumBoundsTheErrorUpToTheEndOfTheBranch) {
  RandomOrbits random(6);
  for (int i = 0; i < 300; ++i) {
    const OrbitRequest request = random.next();
    const auto orbit = find_orbit(request).orbit;
    if (!orbit || orbit->r > 100) continue;
    const auto lapse = [](const CircularOrbit& o) { return std::log(o.vt); };
    const auto nodes = spin_stencil(*orbit, Locator::Radius, 3, 1e-10);
    ASSERT_FALSE(nodes.empty()) << request;
    const Derivative found = differentiate(nodes, lapse);
    const Derivative finer = differentiate(spin_stencil(*orbit, Locator::Radius, 5, 1e-16), lapse);
    EXPECT_LE(std::abs(found.value - finer.value),
              std::abs(found.value - found.rough) + 1e-10 * std::abs(finer.value))
        << request;
    EXPECT_NEAR(found.value / finer.value, 1, 1e-7) << request;
  }
}

}  // namespace
}  // namespace gyroflux
