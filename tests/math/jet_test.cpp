#include "gyroflux/math/jet.hpp"

#include <gtest/gtest.h>

#include <random>

namespace gyroflux {
namespace {

void expect_same(const Jet& f, const Jet& g, int degree = Jet::degree) {
  for (int j = 0; j <= degree; ++j) {
    for (int k = 0; j + k <= degree; ++k) {
      EXPECT_LT(std::abs(f.derivative(j, k) - g.derivative(j, k)), 1e-12) << j << ", " << k;
    }
  }
}

TEST(Jet, DifferentiatesAProductOfKnownFunctions) {
  const Complex rate{0.3, -1.1};
  const Jet f = exp(rate * Jet::radius(1.7)) * sin(2.0 * Jet::polar_angle(0.4));
  for (int j = 0; j <= 3; ++j) {
    for (int k = 0; j + k <= 3; ++k) {
      const Complex expected =
          std::pow(rate, j) * std::exp(rate * 1.7) * std::pow(2, k) * std::sin(0.8 + k * pi / 2);
      EXPECT_LT(std::abs(f.derivative(j, k) - expected), 1e-13);
    }
  }
}

TEST(Jet, ObeysTheIdentitiesOfCalculus) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> part(-0.5, 0.5);
  for (int trial = 0; trial < 10; ++trial) {
    Jet f = 2.0;
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) {
        f = f + Complex{part(random), part(random)} * Jet::unit_derivative(j, k);
      }
    }
    expect_same(exp(log(f)), f);
    expect_same(f * f / f, f);
    expect_same(sin(f) * sin(f) + cos(f) * cos(f), 1.0);
    expect_same(conj(exp(f)), exp(conj(f)));
    expect_same(d_r(log(f)), d_r(f) / f, 2);
    expect_same(d_theta(sin(f)), cos(f) * d_theta(f), 2);
  }
}

}  // namespace
}  // namespace gyroflux
