#include "gyroflux/waves/radiation.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace gyroflux {
namespace {

// Multiples of the quadrupole flux (32/5) x^5; the first three normalise the paper's tables.
TEST(Radiation, LeadingOrderFluxesAreThePostNewtonianOnes) {
  constexpr double x = 0.07;
  const auto share = [](int l, int m) {
    return leading_order_flux(l, m, x) / (6.4 * std::pow(x, 5));
  };
  EXPECT_NEAR(share(2, 1) / (x / 36), 1, 1e-14);
  EXPECT_NEAR(share(2, 2), 1, 1e-14);
  EXPECT_NEAR(share(3, 3) / (1215 * x / 896), 1, 1e-14);
  EXPECT_NEAR(share(3, 1) / (x / 8064), 1, 1e-14);
  EXPECT_NEAR(share(3, 2) / (5 * x * x / 63), 1, 1e-14);
  EXPECT_NEAR(share(4, 4) / (1280 * x * x / 567), 1, 1e-14);
}

// By Stirling's formula the ratio of neighbours tends to e^2 x / 4.
TEST(Radiation, LeadingOrderFluxDoesNotOverflow) {
  const double ratio = leading_order_flux(501, 501, 0.3) / leading_order_flux(500, 500, 0.3);
  EXPECT_NEAR(ratio / (std::exp(2) * 0.3 / 4), 1, 2e-3);
}

TEST(Radiation, QuadrupoleStrainCarriesTheQuadrupoleFlux) {
  constexpr double x = 0.01;
  const double omega = 2 * std::pow(x, 1.5);
  const Complex amplitude = -8 * std::sqrt(pi / 5) * x / strain_amplitude(1, omega);
  EXPECT_NEAR(flux_at_infinity(amplitude, omega) / (6.4 * std::pow(x, 5)), 1, 1e-14);
}

TEST(Radiation, HorizonFluxIsNegativeBelowTheHorizonFrequency) {
  constexpr double a = 0.6;  // Omega_H = 1/6
  EXPECT_LT(flux_at_horizon(1, a, 3, 0.49, 10), 0);
  EXPECT_GT(flux_at_horizon(1, a, 3, 0.51, 10), 0);
}

}  // namespace
}  // namespace gyroflux
