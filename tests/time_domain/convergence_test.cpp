#include "gyroflux/time_domain/convergence.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace gyroflux {
namespace {

/// Fluxes 2 (1 + error (60 / cells)^order + noise), on grids that are not quite geometric.
std::vector<CaseResult> ladder(double error, int order, double noise) {
  std::vector<CaseResult> levels;
  for (const int cells : {60, 91, 134, 203, 303}) {
    CaseResult& level = levels.emplace_back();
    level.grid = {cells + 1, 32, order, 10};
    level.transient = 0;
    noise = -2 * noise;
    level.flux().value = 2 * (1 + error * std::pow(60.0 / cells, order) + noise);
  }
  return levels;
}

TEST(Convergence, RecoversTheOrderAndTheLimitOfAPowerLaw) {
  const std::vector<LevelAnalysis> levels = analyse_convergence(ladder(1e-3, 6, 0));
  EXPECT_TRUE(std::isnan(levels[1].observed_order));
  for (std::size_t k = 2; k < levels.size(); ++k) {
    EXPECT_NEAR(levels[k].observed_order, 6, 1e-3);
    EXPECT_NEAR(levels[k].extrapolated, 2, 1e-14);
    EXPECT_FALSE(levels[k].round_off);
  }
}

TEST(Convergence, SeesRoundOffTakeOverAndStopsExtrapolating) {
  const std::vector<LevelAnalysis> levels = analyse_convergence(ladder(1e-5, 10, 1e-10));
  EXPECT_FALSE(levels[2].round_off);
  EXPECT_TRUE(levels[4].round_off);
  EXPECT_TRUE(std::isnan(levels[4].observed_order));
  for (std::size_t k = 1; k < levels.size(); ++k) {
    EXPECT_LE(std::abs(levels[k].extrapolated / 2 - 1), levels[k].extrapolated_error);
  }
}

TEST(Convergence, ALevelWithoutAFluxBreaksTheSequence) {
  std::vector<CaseResult> results = ladder(1e-3, 4, 0);
  results[1].flux().value = missing;
  const std::vector<LevelAnalysis> levels = analyse_convergence(results);
  EXPECT_TRUE(std::isnan(levels[2].extrapolated));
  EXPECT_TRUE(std::isnan(levels[3].observed_order));
  EXPECT_NEAR(levels[4].observed_order, 4, 1e-3);
}

}  // namespace
}  // namespace gyroflux
