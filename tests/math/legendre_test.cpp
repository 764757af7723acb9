#include "gyroflux/math/legendre.hpp"

#include <gtest/gtest.h>

#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <random>

namespace gyroflux {
namespace {

TEST(GaussRule, IsExactUpToTheDegree31) {
  const GaussRule& rule = gauss_rule();
  for (int degree = 0; degree < 2 * gauss_points; ++degree) {
    double sum = 0;
    for (int i = 0; i < gauss_points; ++i) sum += rule.weights[i] * std::pow(rule.nodes[i], degree);
    EXPECT_NEAR(sum, degree % 2 == 0 ? 2.0 / (degree + 1) : 0, 1e-14);
  }
}

TEST(SphericalBessels, AreThoseOfBoost) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> exponent(-9, 4);
  for (int draw = 0; draw < 400; ++draw) {
    const double k = draw < 40 ? 0.5 * (draw + 1) : std::pow(10, exponent(random));
    for (int n = 0; n < gauss_points; ++n) {
      const double truth = boost::math::sph_bessel(n, k);
      EXPECT_NEAR(spherical_bessels(k)[n], truth, 1e-12) << k << " " << n;
      EXPECT_NEAR(spherical_bessels(-k)[n], n % 2 == 0 ? truth : -truth, 1e-12);
    }
  }
}

}  // namespace
}  // namespace gyroflux
