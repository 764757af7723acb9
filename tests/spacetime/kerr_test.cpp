#include "gyroflux/spacetime/kerr.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace gyroflux {
namespace {

struct Place {
  double a, r, theta;

  KerrGeometry geometry() const { return {a, r, std::cos(theta)}; }

  /// d_c of a function of the geometry, by differences of fourth order.
  template <class Function>
  double derivative(int c, const Function& function) const {
    const double h = 2e-4;
    const auto at = [&](double shift) {
      return function(Place{a, r + (c == 1) * shift, theta + (c == 2) * shift}.geometry());
    };
    return (8 * (at(h) - at(-h)) - (at(2 * h) - at(-2 * h))) / (12 * h);
  }
};

std::vector<Place> random_places() {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit;
  std::vector<Place> places(10);
  for (Place& place : places) {
    place = {2 * unit(random) - 1, 2.3 + 4 * unit(random), 0.4 + 2.3 * unit(random)};
  }
  return places;
}

double christoffel(const KerrGeometry& geometry, int a, int b, int c) {
  Vector4 v{};
  v[c] = 1;
  return geometry.connection(v)[a][b];
}

TEST(Kerr, InverseAndGradientBelongToTheMetric) {
  for (const Place& place : random_places()) {
    const KerrGeometry geometry = place.geometry();
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b < 4; ++b) {
        EXPECT_NEAR(contract(geometry.metric[a], geometry.inverse_metric[b]), a == b, 1e-14);
        for (int c = 0; c < 4; ++c) {
          EXPECT_NEAR(geometry.metric_gradient[c][a][b],
                      place.derivative(c, [&](const auto& g) { return g.metric[a][b]; }), 1e-9);
        }
      }
    }
  }
}

TEST(Kerr, CurvatureIsThatOfTheConnectionAndIsRicciFlat) {
  for (const Place& place : random_places()) {
    const KerrGeometry geometry = place.geometry();
    Matrix4 ricci{};
    for (int index = 0; index < 256; ++index) {
      const int a = index / 64, b = index / 16 % 4, c = index / 4 % 4, d = index % 4;
      double riemann = place.derivative(c, [&](const auto& g) { return christoffel(g, a, d, b); }) -
                       place.derivative(d, [&](const auto& g) { return christoffel(g, a, c, b); });
      Matrix4 bivector{};
      bivector[c][d] += 1;
      bivector[d][c] -= 1;
      double closed_form = 0;
      for (int e = 0; e < 4; ++e) {
        riemann += christoffel(geometry, a, c, e) * christoffel(geometry, e, d, b) -
                   christoffel(geometry, a, d, e) * christoffel(geometry, e, c, b);
        closed_form += geometry.inverse_metric[a][e] * geometry.curvature(bivector)[e][b];
      }
      ASSERT_NEAR(closed_form, riemann, 1e-9) << a << b << c << d;
      if (a == c) ricci[b][d] += riemann;
    }
    EXPECT_LT(std::sqrt(contract(ricci, ricci)), 1e-8);
  }
}

}  // namespace
}  // namespace gyroflux
