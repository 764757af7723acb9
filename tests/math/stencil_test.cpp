#include "gyroflux/math/stencil.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/math/quadrature.hpp"

namespace gyroflux {
namespace {

TEST(Stencil, DifferentiatesPolynomialsExactlyBetweenNodes) {
  std::mt19937 random(5);
  for (int count = 5; count <= 14; ++count) {
    const double x = std::uniform_real_distribution<double>(1, count - 1)(random);
    double exact = std::pow(x / count, count - 1);
    for (int derivative = 0; derivative <= 3; ++derivative) {
      const std::vector<double> weights = stencil_weights(count, x, derivative);
      double sum = 0;
      for (int k = 0; k < count; ++k) sum += weights[k] * std::pow(1.0 * k / count, count - 1);
      EXPECT_NEAR(sum, exact, 1e-13);
      exact *= (count - 1 - derivative) / x;
    }
  }
}

TEST(Quadrature, FejerIntegratesPowersOfTheCosineExactly) {
  for (const int count : {7, 16}) {
    const std::vector<double> weights = fejer_weights(count);
    for (int power = 0; power < count; ++power) {
      double sum = 0;
      for (int j = 0; j < count; ++j) {
        sum += weights[j] * std::pow(std::cos((j + 0.5) * pi / count), power);
      }
      EXPECT_NEAR(sum, power % 2 == 0 ? 2.0 / (power + 1) : 0, 1e-14);
    }
  }
}

}  // namespace
}  // namespace gyroflux
