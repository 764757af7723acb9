#include "gyroflux/math/spheroidal.hpp"

#include <gtest/gtest.h>

#include <random>

#include "gyroflux/math/harmonics.hpp"

namespace gyroflux {
namespace {

TEST(SingleSpheroidal, IsThatOfTheWholeDecomposition) {
  std::mt19937 random(8);
  for (int trial = 0; trial < 300; ++trial) {
    const int m = trial % 12;
    const int index = static_cast<int>(random() % 20);
    const int l = lowest_l(m) + index;
    const double q = 0.6 * l * std::pow(std::uniform_real_distribution<double>(-1, 1)(random), 3);
    const Spheroidal found = spheroidal_harmonic(l, m, q);
    const Spheroidal expected = spheroidal_harmonics(m, q, index + 1).back();
    EXPECT_NEAR(found.lambda, expected.lambda, 1e-11);
    for (std::size_t i = 0; i < found.coefficients.size(); ++i) {
      EXPECT_NEAR(found.coefficients[i], expected.coefficients.at(i), 1e-12);
    }
  }
}

TEST(HarmonicLadder, EndsOnTheScalarHarmonics) {
  for (const int m : {0, 1, 2, 9}) {
    for (const double theta : {1e-3, 0.7, 2.9}) {
      int l = lowest_l(m);
      for (const HarmonicLadder& ladder : harmonic_ladders(m, 30, theta)) {
        const double norm = std::sqrt((l + 2.0) * (l + 1) * l * (l - 1));
        EXPECT_NEAR(ladder.twice / norm, std::sph_legendre(l, m, theta), 1e-12);
        ++l;
      }
    }
  }
}

}  // namespace
}  // namespace gyroflux
