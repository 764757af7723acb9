#include "gyroflux/math/interpolation.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "gyroflux/math/spline.hpp"

namespace gyroflux {
namespace {

std::vector<double> stretched_nodes(int count) {
  std::vector<double> nodes(count);
  for (int i = 0; i < count; ++i) nodes[i] = 0.1 * i + 0.5 * std::sin(0.05 * i);
  return nodes;
}

TEST(Interpolation, GivesValuesAndSlopesUpToTheEnds) {
  const std::vector<double> nodes = stretched_nodes(60);
  const auto sine = [&](std::size_t i) { return std::sin(nodes[i]); };
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const double x = nodes[i] + 0.03;
    EXPECT_NEAR(interpolation_at(nodes, x).of(sine), std::sin(x), 1e-11);
    EXPECT_NEAR(slope_at(nodes, i).of(sine), std::cos(nodes[i]), 1e-10);
    const double place = 0.98 * static_cast<double>(i);
    EXPECT_NEAR(
        interpolation_at(nodes.size(), place).of([](std::size_t k) { return std::sin(0.1 * k); }),
        std::sin(0.1 * place), 1e-12);
  }
}

TEST(Spline, FitsTheFourthDerivativeThroughRounding) {
  const std::vector<double> sites = stretched_nodes(300);
  std::vector<double> values;
  for (const double x : sites)
    values.insert(values.end(), {std::round(1e7 * std::sin(x / 2)) / 1e7, x * x});
  std::vector<double> marks(36);
  for (int k = 0; k < 36; ++k) marks[k] = std::lerp(sites.front(), sites.back(), k / 35.0);
  const Spline spline = fit_spline(sites, values, marks);
  for (const double x : {7.3, 15.0, 21.1}) {
    EXPECT_NEAR(spline.at(x)[0], std::sin(x / 2), 1e-7);
    EXPECT_NEAR(spline.at(x, 4)[0], std::sin(x / 2) / 16, 1e-5);
    EXPECT_NEAR(spline.at(x, 1)[1], 2 * x, 1e-10);
  }
}

}  // namespace
}  // namespace gyroflux
