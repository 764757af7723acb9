#include "gyroflux/source/source_weights.hpp"

#include <gtest/gtest.h>

#include "gyroflux/source/hyperboloidal_weights.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "support/random_orbit.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

/// The j-th derivative of an analytic function, by Cauchy's integral on a small circle.
template <class Function>
Complex cauchy_derivative(const Function& f, double centre, double radius, int j) {
  constexpr int nodes = 32;
  Complex sum;
  for (int i = 0; i < nodes; ++i) {
    const Complex step = std::polar(radius, 2 * pi * i / nodes);
    sum += f(centre + step) / std::pow(step, j);
  }
  return sum * std::tgamma(j + 1) / double{nodes};
}

TEST(SourceWeights, MatchTheReferenceTable) {
  for (const auto& row : testing::read_reference("source_weights.csv")) {
    ASSERT_EQ(row.text("dynamics"), "T");
    const OrbitRequest request{Dynamics::T, row.number("a"), row.number("sigma"), Locator::Radius,
                               row.number("r")};
    const SourceWeights weights =
        source_weights(find_orbit(request).orbit.value(), row.integer("m"));
    const Complex found = weights[row.integer("j")][row.integer("k")];
    const Complex expected{row.number("c_re"), row.number("c_im")};
    EXPECT_LE(std::abs(found - expected), 1e-12 * std::abs(expected) + 1e-15)
        << found << " against " << expected;
  }
}

// Both sides of their definition, for g = exp(alpha (y - y0) + beta (theta - pi/2)).
TEST(HyperboloidalWeights, CarryTheSourceToTheSlices) {
  constexpr double alpha = 0.7;
  constexpr double beta = -1.3;
  std::mt19937 random(2);
  for (int m = 1; m <= 6; ++m) {
    const CircularOrbit orbit = testing::random_orbit(random, Dynamics::P, 0.5, 10);
    const HyperboloidalSlicing slicing{orbit.a, 4.0 * m};
    const auto radial = [&](Complex r) {
      const Complex w = 1.0 - slicing.y(r) / slicing.scri;
      const Complex delta = r * r - 2.0 * r + orbit.a * orbit.a;
      const Complex phase = Complex(0, m) * (orbit.omega * slicing.height(r) - slicing.twist(r));
      return 4.0 * w * w * r / (delta * delta) *
             std::exp(alpha * (slicing.y(r) - slicing.y(orbit.r)) + phase);
    };
    const double circle = (orbit.r - slicing.outer_horizon()) / 5;
    const SourceWeights c = source_weights(orbit, m);
    const SourceWeights w = hyperboloidal_weights(orbit, m, slicing.scri);
    Complex on_slices;
    Complex expected;
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) {
        on_slices += w[j][k] * std::pow(alpha, j) * std::pow(beta, k);
        expected += c[j][k] * cauchy_derivative(radial, orbit.r, circle, j) * std::pow(beta, k);
      }
    }
    EXPECT_LT(std::abs(on_slices / expected - 1.0), 1e-11);
  }
}

}  // namespace
}  // namespace gyroflux
