#include "gyroflux/time_domain/grid_choice.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {
namespace {

std::vector<Scales> random_scales() {
  std::mt19937 random(7);
  const auto uniform = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  std::vector<Scales> all;
  for (int n = 0; n < 200; ++n) {
    const double a = uniform(-0.99, 0.99);
    const double light_ring = 2 * (1 + std::cos(2 * std::acos(-a) / 3));
    const double r = light_ring * std::exp(uniform(0.1, 4));
    const int m = 1 + n % 20;
    all.push_back({a, m, m / (std::pow(r, 1.5) + a), r, r});
  }
  return all;
}

TEST(GridChoice, TheSourceFitsWellClearOfTheHorizon) {
  for (const Scales& scales : random_scales()) {
    for (const double tolerance : {1e-3, 1e-6, 1e-9}) {
      const GridSpec grid = grid_for(scales, tolerance);
      EXPECT_TRUE(source_fits(scales, grid));
      EXPECT_GT(Grid(grid, scales.a).row_at(scales.inner_radius), tolerance < 1e-4 ? 20 : 16);
      EXPECT_GE(grid.ntheta, scales.m + 8);
    }
  }
}

TEST(GridChoice, ATighterToleranceNeverGetsLess) {
  for (const Scales& scales : random_scales()) {
    const GridSpec loose = grid_for(scales, 1e-4);
    const GridSpec tight = grid_for(scales, 1e-8);
    EXPECT_GE(tight.ny, loose.ny);
    EXPECT_GT(tight.ntheta, loose.ntheta);
    EXPECT_GT(settling_time(scales, 1e-8), settling_time(scales, 1e-4));
  }
}

TEST(GridChoice, TheChosenScriSavesRows) {
  for (const Scales& scales : random_scales()) {
    const GridSpec best = grid_for(scales, 1e-6);
    for (const double scri : {1, 4, 16, 64}) EXPECT_LE(best.ny, grid_for(scales, 1e-6, scri).ny);
  }
  EXPECT_LT(grid_for({0.9, 2, 0.5, 2, 2}, 1e-6).scri, 3);
  EXPECT_GT(grid_for({0, 2, 2e-3, 100, 100}, 1e-6).scri, 15);
}

TEST(GridChoice, RefiningAddsPointsBothWaysAndShortensTheStep) {
  for (const Scales& scales : random_scales()) {
    const GridSpec coarse = grid_for(scales, 1e-3);
    const GridSpec fine = refined(coarse, 1.3);
    EXPECT_NEAR(fine.ny, 1.3 * coarse.ny, 0.51);
    EXPECT_GT(fine.ntheta, 1.25 * coarse.ntheta);
    EXPECT_EQ(fine.scri, coarse.scri);
    EXPECT_LT(time_step(scales, fine), time_step(scales, coarse));
  }
}

}  // namespace
}  // namespace gyroflux
