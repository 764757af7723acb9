#include "gyroflux/math/harmonics.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/math/stencil.hpp"

namespace gyroflux {
namespace {

/// The weight of node j in Fejer's first rule for the integral of f sin(theta) dtheta.
double fejer_weight(double theta, int nodes) {
  double sum = 1;
  for (int k = 1; k <= nodes / 2; ++k) sum -= 2 * std::cos(2 * k * theta) / (4.0 * k * k - 1);
  return 2 * sum / nodes;
}

double evaluate(const Spheroidal& harmonic, int m, double theta) {
  const auto basis = spin_harmonics(m, static_cast<int>(harmonic.coefficients.size()), theta);
  return std::inner_product(basis.begin(), basis.end(), harmonic.coefficients.begin(), 0.0);
}

TEST(SpinHarmonics, MatchTheClosedForms) {
  for (const double theta : {0.0, 0.3, 1.9, pi}) {
    const double c = std::cos(theta);
    const double s = std::sin(theta);
    const double half = (1 + c) / 2;
    EXPECT_NEAR(spin_harmonics(0, 1, theta)[0], std::sqrt(15 / (32 * pi)) * s * s, 1e-15);
    EXPECT_NEAR(spin_harmonics(1, 1, theta)[0], std::sqrt(5 / (4 * pi)) * s * half, 1e-15);
    EXPECT_NEAR(spin_harmonics(2, 1, theta)[0], std::sqrt(5 / (4 * pi)) * half * half, 1e-15);
    EXPECT_NEAR(spin_harmonics(2, 2, theta)[1], std::sqrt(7 / (4 * pi)) * half * half * (3 * c - 2),
                1e-15);
    EXPECT_NEAR(spin_harmonics(3, 1, theta)[0], -std::sqrt(21 / (8 * pi)) * half * half * s, 1e-15);
  }
}

TEST(SpinHarmonics, StayOrthonormalToHighDegree) {
  constexpr int nodes = 1500;
  constexpr int count = 200;
  for (const int m : {0, 1, 7, 500}) {
    double norm = 0;
    double overlap = 0;
    for (int j = 0; j < nodes; ++j) {
      const double theta = (j + 0.5) * pi / nodes;
      const double weight = 2 * pi * fejer_weight(theta, nodes);
      const auto y = spin_harmonics(m, count, theta);
      norm += weight * y[count - 1] * y[count - 1];
      overlap += weight * y[count - 1] * y[count - 3];
    }
    EXPECT_NEAR(norm, 1, 1e-12) << m;
    EXPECT_NEAR(overlap, 0, 1e-12) << m;
  }
}

TEST(SpinHarmonics, HaveTheEquatorialValuesAndSlopes) {
  constexpr double step = 1e-6;
  for (const int m : {0, 1, 2, 5, 60}) {
    const auto equator = equatorial_harmonics(m, 20);
    const auto north = spin_harmonics(m, 20, pi / 2 - step);
    const auto south = spin_harmonics(m, 20, pi / 2 + step);
    for (int i = 0; i < 20; ++i) {
      EXPECT_NEAR(equator[i].value, (south[i] + north[i]) / 2, 1e-8);
      EXPECT_NEAR(equator[i].slope, (south[i] - north[i]) / (2 * step), 1e-7);
    }
  }
}

TEST(SpheroidalHarmonics, SolveTheAngularEquation) {
  for (const auto& [m, q] : {std::pair{1, -0.4}, {2, 0.9}, {2, 6.0}, {30, 13.0}, {300, 125.0}}) {
    const auto harmonics = spheroidal_harmonics(m, q, 8);
    for (const int i : {0, 7}) {
      const double theta = 1.5;
      const double h = 0.02 / (m + 10);
      const auto x = [&, m = m](int k) { return evaluate(harmonics[i], m, theta + k * h); };
      const double slope = (8 * (x(1) - x(-1)) - x(2) + x(-2)) / (12 * h);
      const double curvature = (16 * (x(1) + x(-1)) - x(2) - x(-2) - 30 * x(0)) / (12 * h * h);
      const double c = std::cos(theta);
      const double s = std::sin(theta);
      const double potential = q * q * c * c + 4 * q * c - std::pow((m - 2 * c) / s, 2) - 2 +
                               harmonics[i].lambda - q * q + 2 * m * q;
      EXPECT_NEAR(curvature + c / s * slope, -potential * x(0), 1e-8 * (m + 10) * (m + 10));
    }
  }
}

TEST(SpheroidalHarmonics, DoNotDependOnWhereTheBasisEnds) {
  for (const auto& [m, q] : {std::pair{1, 1e-3}, {2, -0.3}, {3, 5.0}, {100, 45.0}}) {
    const Spheroidal brief = spheroidal_harmonics(m, q, 6).back();
    const Spheroidal ample = spheroidal_harmonics(m, q, 40)[5];
    EXPECT_NEAR(brief.lambda / ample.lambda, 1, 1e-13);
    for (std::size_t i = 0; i < ample.coefficients.size(); ++i) {
      EXPECT_NEAR(i < brief.coefficients.size() ? brief.coefficients[i] : 0, ample.coefficients[i],
                  1e-13);
    }
  }
}

TEST(Harmonics, DerivativesAreThoseOfTheValues) {
  constexpr int points = 13;
  constexpr double step = 0.02;
  for (const int m : {0, 1, 2, 5}) {
    const auto derivatives = harmonic_derivatives(m, 5, 0.7);
    for (int order = 0; order <= 3; ++order) {
      const std::vector<double> weights = stencil_weights(points, 6, order);
      for (int l = 0; l < 5; ++l) {
        double sum = 0;
        for (int k = 0; k < points; ++k)
          sum += weights[k] * spin_harmonics(m, 5, 0.7 + (k - 6) * step)[l];
        EXPECT_NEAR(derivatives[l][order], sum / std::pow(step, order), 1e-8);
      }
    }
  }
}

}  // namespace
}  // namespace gyroflux
