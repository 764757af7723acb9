#include "gyroflux/frequency/bound_solver.hpp"

#include <gtest/gtest.h>

#include "box_sum.hpp"
#include "gyroflux/frequency/bound_cost.hpp"
#include "gyroflux/frequency/bound_mode.hpp"
#include "gyroflux/waves/bound_sum.hpp"
#include "support/random_bound_orbit.hpp"

namespace gyroflux {
namespace {

using testing::bound_orbit;

void expect_within_errors(const BoundFlux& flux, const BoundFlux& better) {
  for (std::size_t c = 0; c < channel_count; ++c) {
    EXPECT_NEAR(channel(flux, c).value, channel(better, c).value, channel(flux, c).error)
        << "channel " << c;
  }
}

TEST(BoundSolver, StatesHonestErrors) {
  std::mt19937 random(11);
  for (int trial = 0; trial < 36; ++trial) {
    const bool inclined = trial % 4 == 3;
    const BoundOrbit orbit = testing::random_bound_orbit(random, inclined, inclined ? 0.4 : 0.7,
                                                         inclined ? 2 : 0.01, 200);
    const int m = trial % 5;
    const double tolerance = std::pow(0.1, 2 + trial % (inclined ? 3 : 7));
    SCOPED_TRACE(sentence(testing::describe(orbit), ", m = ", m, ", tolerance = ", tolerance));
    const BoundFlux flux = bound_flux(orbit, m, tolerance);
    EXPECT_EQ(flux.shortfall, "");
    expect_within_errors(flux, bound_flux(orbit, m, 1e-3 * tolerance));
  }
}

// The round-off of an orbit is independent of its neighbour's, whose rates are otherwise the same.
TEST(BoundSolver, AnOrdinarySingleMMeetsTheDefaultTolerance) {
  std::mt19937 random(8);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int trial = 0; trial < 18; ++trial) {
    const int m = trial % 9;
    const double a = 0.9 * unit(random);
    const double sigma = unit(random);
    const double p = 21 + 9 * unit(random);
    const double e = (m <= 4 ? 0.7 : 0.5) - 0.1 * std::abs(unit(random));
    const BoundOrbit orbit = bound_orbit(a, sigma, p, e);
    SCOPED_TRACE(sentence(testing::describe(orbit), ", m = ", m));
    const BoundFlux flux = bound_flux(orbit, m, 1e-10);
    EXPECT_EQ(flux.shortfall, "");
    expect_within_errors(flux, bound_flux(bound_orbit(a, sigma, p * (1 + 1e-15), e), m, 1e-11));
  }
}

// The fluxes are these same sums with every number in 80-bit precision.
TEST(BoundSolver, CoversItsRoundOffAndNamesAToleranceThatWorks) {
  for (const auto& [orbit, m, exact] :
       {std::tuple{bound_orbit(0, 0, 10, 0.5), 8, 1.2866320208883e-8},
        {bound_orbit(0.9, 0.5, 20, 0.5), 8, 6.884410227138e-12}}) {
    const BoundFlux flux = bound_flux(orbit, m, 1e-10);
    EXPECT_EQ(flux.shortfall, "");
    EXPECT_NEAR(flux.infinity.energy.value, exact, flux.infinity.energy.error);
  }
  const BoundOrbit orbit = bound_orbit(0, 0, 30, 0.5);
  const BoundFlux beyond = bound_flux(orbit, 12, 1e-10);
  EXPECT_NEAR(beyond.infinity.energy.value, 1.6912079901e-17, beyond.infinity.energy.error);
  const std::string advice = "ask for a tolerance of ";
  const std::size_t place = beyond.shortfall.find(advice);
  ASSERT_NE(place, std::string::npos);
  const double looser = std::stod(beyond.shortfall.substr(place + advice.size()));
  EXPECT_LE(looser, 1e-7);
  EXPECT_EQ(bound_flux(orbit, 12, looser).shortfall, "");
}

// In each case a line dips by many powers of ten and rises again: at negative frequencies, below
// omega = m Omega_H, and above it.
TEST(BoundSolver, SumsPastADip) {
  for (const auto& [orbit, m, tolerance] :
       {std::tuple{bound_orbit(-0.179366, 0.0779707, 10.5906, 0.737688), 2, 1e-6},
        {bound_orbit(0.938015, 0.732376, 2.38693, 0.449114), 3, 1e-8},
        {bound_orbit(0.989861, 0.890303, 1.3996, 0.102343), 2, 1e-8}}) {
    expect_within_errors(bound_flux(orbit, m, tolerance), bound_flux(orbit, m, 1e-11));
  }
}

// On the horizon the line l = 8 vanishes at omega = m Omega_H, and then peaks again at n = 19.
TEST(BoundSolver, FindsTheRingingOfTheHole) {
  const BoundOrbit orbit = bound_orbit(0.989964, 0.920049, 2.30445, 0.471796);
  const BoundFlux flux = bound_flux(orbit, 6, 1e-2);
  EXPECT_TRUE(
      std::ranges::any_of(flux.modes, [](const BoundMode& x) { return x.l == 8 && x.n == 19; }));
  expect_within_errors(flux, bound_flux(orbit, 6, 1e-6));
}

// In the first three cases the horizon's rates have a second lobe in k: beyond omega = 0, and below
// omega = m Omega_H.
TEST(BoundSolver, AgreesWithASumOverAWholeBoxOfModes) {
  for (const auto& [orbit, m, tolerance] :
       {std::tuple{bound_orbit(0.99, 0, 1.5407, 0.0256, 0.9587), 2, 1e-8},
        {bound_orbit(0.9693, 0, 2.8855, 0.5767, 0.7584), 5, 0.1},
        {bound_orbit(0.99861, 0, 1.77218, 0.451191, 0.863713), 7, 0.1},
        {bound_orbit(0.95, 0, 12, 0.3, 0.2), 3, 1e-2}}) {
    const BoundFlux flux = bound_flux(orbit, m, tolerance);
    const Channels box = testing::box_sum(orbit, m, flux, tolerance);
    for (std::size_t c = 0; c < channel_count; ++c)
      EXPECT_NEAR(channel(flux, c).value, box[c], channel(flux, c).error) << m << ", " << c;
  }
}

TEST(BoundSolver, ListsTheModesThatMakeUpTheSum) {
  const BoundFlux flux = bound_flux(bound_orbit(0.9, 0, 9, 0.2, 0.7), 1, 1e-4);
  double infinity = 0;
  double horizon = 0;
  for (const BoundMode& mode : flux.modes) {
    infinity += mode.infinity.energy.value;
    horizon += mode.horizon.energy.value;
  }
  EXPECT_NEAR(infinity / flux.infinity.energy.value, 1, 1e-4);
  EXPECT_NEAR(horizon / flux.horizon.energy.value, 1, 1e-4);
  EXPECT_TRUE(std::ranges::any_of(flux.modes, [](const BoundMode& x) { return x.frequency < 0; }));
}

TEST(BoundSolver, SumsSeparatelySolvedModes) {
  const BoundOrbit orbit = bound_orbit(0.9, -0.4, 7, 0.3);
  for (const double tolerance : {1e-1, 1e-5}) {
    std::vector<BoundFlux> by_m;
    BoundSum sum = sum_all_bound_modes(by_m, tolerance, highest_bound_m);
    while (sum.further > 0) {
      for (int i = 0; i < sum.further; ++i) {
        by_m.push_back(bound_flux(orbit, static_cast<int>(by_m.size()), tolerance));
      }
      sum = sum_all_bound_modes(by_m, tolerance, highest_bound_m);
    }
    EXPECT_EQ(sum.total.shortfall, "");
    expect_within_errors(sum.total, bound_total_flux(orbit, 1e-8));
    const BoundSum cut = sum_all_bound_modes(std::span(by_m).first(6), 1e-9, 5);
    EXPECT_EQ(cut.further, 0);
    EXPECT_EQ(cut.total.shortfall, "the sum over m has not converged by m = 5");
  }
}

TEST(BoundSolver, ACircleHasNoAxisymmetricWaves) {
  const BoundFlux flux = bound_flux(bound_orbit(0.5, 0.5, 8, 0), 0, 1e-8);
  EXPECT_EQ(flux.shortfall, "");
  EXPECT_EQ(flux.infinity.energy.value, 0);
  EXPECT_TRUE(flux.modes.empty());
}

TEST(BoundSolver, SaysWhenAFluxUnderflows) {
  EXPECT_EQ(bound_flux(bound_orbit(0, 0, 1e6, 0.01), 80, 1e-6).shortfall,
            "the flux at infinity underflows double precision");
}

TEST(BoundSolver, StopsWhenAsked) {
  int polls = 0;
  const BoundFlux flux =
      bound_total_flux(bound_orbit(0.99, 0, 4, 0.8, 0.9), 1e-10, [&] { return ++polls == 5; });
  EXPECT_TRUE(flux.stopped);
  EXPECT_EQ(polls, 5);
  EXPECT_TRUE(std::isnan(flux.infinity.energy.value));
}

TEST(BoundSolver, RefusesWhatIsOutOfRange) {
  const BoundOrbit orbit = bound_orbit(0, 0, 10, 0.1, 0.5);
  for (const BoundFlux& flux :
       {bound_flux(orbit, 2, 1e-13), bound_flux(orbit, highest_bound_m + 1, 1e-6),
        bound_total_flux(bound_orbit(0, 0, 10, 0.96), 1e-6),
        bound_total_flux(bound_orbit(0.9999, 0, 10, 0.1), 1e-6)}) {
    EXPECT_NE(flux.shortfall.find("the frequency method needs"), std::string::npos);
    EXPECT_TRUE(std::isnan(flux.infinity.energy.value));
  }
  EXPECT_THROW(bound_flux(orbit, -1, 1e-6), std::invalid_argument);
  EXPECT_THROW(bound_flux(orbit, 2, 0), std::invalid_argument);
}

TEST(BoundSolver, PredictsMoreWorkForHarderCases) {
  const double base = expected_total_seconds(bound_orbit(0.5, 0, 10, 0.3), 1e-6);
  EXPECT_GT(expected_total_seconds(bound_orbit(0.5, 0, 10, 0.3), 1e-9), base);
  EXPECT_GT(expected_total_seconds(bound_orbit(0.5, 0, 10, 0.6), 1e-6), base);
  EXPECT_GT(expected_total_seconds(bound_orbit(0.5, 0, 10, 0.3, 0.5), 1e-6), base);
  EXPECT_LT(expected_total_seconds(bound_orbit(0.5, 0, 10, 0), 1e-6), base);
}

}  // namespace
}  // namespace gyroflux
