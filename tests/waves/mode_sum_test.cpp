#include "gyroflux/waves/mode_sum.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>
#include <vector>

namespace gyroflux {
namespace {

ModeFlux mode(double infinity, double horizon, double error = 1e-14) {
  ModeFlux flux;
  flux.infinity = infinity;
  flux.horizon = horizon;
  flux.error = flux.error_horizon = error;
  return flux;
}

struct Outcome {
  ModeFlux total;
  int modes = 0;
  int batches = 0;
};

/// Follows the sum's advice, as a caller that works in batches does.
Outcome run(const std::function<ModeFlux(int)>& term, const ModeSumGoal& goal) {
  std::vector<ModeFlux> modes;
  for (int batches = 0;; ++batches) {
    const ModeSum sum = sum_all_modes(modes, goal);
    if (sum.further == 0) return {sum.total, static_cast<int>(modes.size()), batches};
    EXPECT_NE(sum.total.shortfall, "");
    for (int i = 0; i < sum.further; ++i) modes.push_back(term(static_cast<int>(modes.size()) + 1));
  }
}

TEST(ModeSum, AddsValuesAndAbsoluteErrors) {
  std::vector modes = {mode(3, -1, 1e-6), mode(1, -1, 1e-4)};
  modes[1].shortfall = "too coarse";
  const ModeFlux total = sum_modes(modes);
  EXPECT_EQ(total.infinity, 4);
  EXPECT_EQ(total.horizon, -2);
  EXPECT_DOUBLE_EQ(total.error, 1.03e-4 / 4);
  EXPECT_DOUBLE_EQ(total.error_horizon, 1.01e-4 / 2);
  EXPECT_TRUE(std::isnan(total.dinfinity_dsigma));
  EXPECT_EQ(total.shortfall, "too coarse");
}

TEST(ModeSum, ErrorsCoverTheRemainderOfRandomSeries) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 200; ++trial) {
    const double ratio = 0.9 * unit(random);
    const double horizon_ratio = 0.9 * unit(random);
    const double power = 2 * unit(random) - 1;
    const double crossing = 10 * unit(random);
    const double tolerance = std::pow(10, -3 - 8 * unit(random));
    const auto term = [&](int m) {
      ModeFlux flux =
          mode(std::pow(m, power) * std::pow(ratio, m), -std::pow(horizon_ratio, m) / m);
      flux.dinfinity_dsigma = (m - crossing) * flux.infinity;
      flux.error_dinfinity = 1e-14;
      return flux;
    };
    std::vector<ModeFlux> all;
    for (int m = 1; m <= 500; ++m) all.push_back(term(m));
    const ModeFlux exact = sum_modes(all);
    const auto [total, modes, batches] = run(term, {tolerance, 1000});
    EXPECT_EQ(total.shortfall, "");
    EXPECT_LE(std::abs(exact.infinity / total.infinity - 1), total.error);
    EXPECT_LE(std::abs(exact.horizon / total.horizon - 1), total.error_horizon);
    EXPECT_LE(std::abs(exact.dinfinity_dsigma / total.dinfinity_dsigma - 1), total.error_dinfinity);
    EXPECT_LE(std::max(total.error, total.error_horizon), tolerance);
    EXPECT_LE(batches, 12);
  }
}

TEST(ModeSum, DoesNotStopAtAnAccidentalDip) {
  const auto term = [](int m) {
    return mode((m == 8 ? 1e-12 : 1) * std::pow(0.5, m), std::pow(0.01, m));
  };
  EXPECT_NEAR(run(term, {1e-6, 100}).total.infinity, 1 - 1.0 / 256, 1e-6);
}

// Two amplitudes that are linear in m, of which the larger passes through zero.
TEST(ModeSum, ForeseesTheRiseAfterADip) {
  std::mt19937 random(6);
  std::uniform_real_distribution<double> unit;
  for (int trial = 0; trial < 200; ++trial) {
    const ModeDecay decay{0.3 + 0.6 * unit(random), 0.3 + 0.6 * unit(random)};
    const double dip = 3 + 25 * unit(random);
    const double horizon_dip = 3 + 25 * unit(random);
    const double floor = std::pow(10, -6 * unit(random));
    const double tolerance = std::pow(10, -1 - 4 * unit(random));
    const auto term = [&](int m) {
      const auto shape = [&](double ratio, double zero) {
        return std::pow(ratio, m) * std::sqrt(m) * (std::pow(m - zero, 2) + floor * m * m / 100);
      };
      ModeFlux flux = mode(shape(decay.infinity, dip), -shape(decay.horizon, horizon_dip));
      flux.decay = decay;
      return flux;
    };
    std::vector<ModeFlux> all;
    for (int m = 1; m <= 500; ++m) all.push_back(term(m));
    const ModeFlux exact = sum_modes(all);
    const ModeFlux total = run(term, {tolerance, 500}).total;
    EXPECT_EQ(total.shortfall, "");
    EXPECT_LE(std::abs(exact.infinity / total.infinity - 1), total.error);
    EXPECT_LE(std::abs(exact.horizon / total.horizon - 1), total.error_horizon);
  }
}

TEST(ModeSum, DoesNotGiveUpOnModesThatRiseOutOfADip) {
  for (int dip = 8; dip <= 20; ++dip) {
    const auto term = [dip](int m) {
      const double size = std::pow(0.6, m) * std::sqrt(m);
      ModeFlux flux = mode(size * std::pow(m - dip - 0.3, 2), size * std::pow(0.1, m));
      flux.decay = {0.6, 0.06};
      return flux;
    };
    EXPECT_EQ(run(term, {1e-4, 40, HorizonScale::LargerFlux}).total.shortfall, "") << dip;
  }
}

TEST(ModeSum, CanMeasureANoisyHorizonFluxAgainstTheLargerOne) {
  const auto term = [](int m) {
    ModeFlux flux = mode(std::pow(0.2, m), 1e-12 * (2 + std::sin(m)), 1e-7);
    flux.error_horizon = 1;
    flux.decay = {0.2, 0.05};
    return flux;
  };
  const Outcome lenient = run(term, {1e-6, 40, HorizonScale::LargerFlux});
  EXPECT_EQ(lenient.total.shortfall, "");
  EXPECT_LE(lenient.modes, 11);
  EXPECT_GE(lenient.total.error_horizon, 1);
  EXPECT_NE(run(term, {1e-6, 40, HorizonScale::Itself}).total.shortfall, "");
}

TEST(ModeSum, GivesUpEarlyOnASumBeyondTheRange) {
  const Outcome outcome =
      run([](int m) { return mode(std::pow(0.999, m) / m, 1.0 / m / m); }, {1e-10, 500});
  EXPECT_NE(outcome.total.shortfall.find("would not converge"), std::string::npos);
  EXPECT_LT(outcome.modes, 500);
  EXPECT_GT(outcome.total.error, 0.1);
}

TEST(ModeSum, ForgivesOnlyAShortfallThatTheErrorsAccountFor) {
  const auto with_flaw = [](int flawed, double flux_factor, double error) {
    return run(
               [=](int m) {
                 ModeFlux flux = mode(std::pow(0.1, m), std::pow(0.1, m));
                 if (m != flawed) return flux;
                 flux = mode(flux_factor * flux.infinity, flux.horizon, error);
                 flux.shortfall = "flawed";
                 return flux;
               },
               {1e-6, 100})
        .total.shortfall;
  };
  EXPECT_EQ(with_flaw(6, 1, 1e-3), "");
  EXPECT_EQ(with_flaw(2, 1, 1e-3), "flawed");
  EXPECT_EQ(with_flaw(6, 1, 1e-14), "flawed");
  EXPECT_EQ(with_flaw(6, 1, missing), "flawed");
  EXPECT_EQ(with_flaw(6, missing, missing), "flawed");
}

TEST(ModeSum, LeavesUnestimatedErrorsMissing) {
  const ModeFlux total =
      run([](int m) { return mode(std::pow(0.5, m), std::pow(0.1, m), missing); }, {1e-6, 100})
          .total;
  EXPECT_NEAR(total.infinity, 1, 1e-6);
  EXPECT_TRUE(std::isnan(total.error));
  EXPECT_EQ(total.shortfall, "");
}

TEST(ModeSum, DoesNotCallAVanishedFluxExact) {
  const ModeFlux total = run([](int m) { return mode(std::pow(0.1, m), 0); }, {1e-6, 100}).total;
  EXPECT_EQ(total.error_horizon, 1);
  EXPECT_NE(total.shortfall, "");
}

}  // namespace
}  // namespace gyroflux
