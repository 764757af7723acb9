// The solver against numbers that it did not produce.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/waves/radiation.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::read_reference;

CircularOrbit orbit_of(const testing::ReferenceRow& row) {
  const auto index =
      std::ranges::find(dynamics_names, row.text("dynamics")) - dynamics_names.begin();
  return find_orbit({static_cast<Dynamics>(index), row.number("a"), row.number("sigma"),
                     Locator::Radius, row.number("r")})
      .orbit.value();
}

TEST(FrequencyDomain, MatchesEveryConvergedFlux) {
  double worst = 0;
  for (const auto& row : read_reference("converged_fluxes.csv")) {
    const ModeFlux flux = frequency_domain_flux(orbit_of(row), row.integer("m"), 1e-10);
    const double infinity = std::abs(flux.infinity / row.number("flux_infinity") - 1);
    const double horizon = std::abs(flux.horizon / row.number("flux_horizon") - 1);
    EXPECT_EQ(flux.shortfall, "");
    EXPECT_LT(infinity, 1e-10);
    EXPECT_LT(horizon, 1e-10);
    worst = std::max({worst, infinity, horizon});
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(FrequencyDomain, MatchesEveryConvergedStrainInSignAndPhase) {
  double worst = 0;
  for (const auto& row : read_reference("converged_strain.csv")) {
    const CircularOrbit orbit = orbit_of(row);
    const int m = row.integer("m");
    const Multipole multipole =
        frequency_domain_flux(orbit, m, 1e-10).multipoles.at(row.integer("l") - lowest_l(m));
    const Complex expected{row.number("h_re"), row.number("h_im")};
    const double error =
        std::abs(strain_amplitude(multipole.amplitude, m * orbit.omega) / expected - 1.0);
    EXPECT_EQ(multipole.l, row.integer("l"));
    EXPECT_LT(error, 1e-10);
    worst = std::max(worst, error);
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

CircularOrbit geodesic(double a, Locator locator, double value) {
  return find_orbit({Dynamics::T, a, 0, locator, value}).orbit.value();
}

// Totals at the ISCO by S. Hughes (arXiv:1404.1819), from the Black Hole Perturbation Toolkit.
TEST(FrequencyDomain, MatchesHughesTotals) {
  for (const auto& [a, r, infinity, horizon] :
       {std::array{-0.9, 8.717352279606, 1.743013480054099e-4, 2.1029971154040765e-6},
        {0, 6, 9.372704107246965e-4, 3.068945590399941e-6},
        {0.99, 1.45449793806, 0.10046381993495963, -8.71719612078083e-3}}) {
    const ModeFlux total = total_flux(geodesic(a, Locator::Radius, r), 1e-10);
    EXPECT_EQ(total.shortfall, "");
    EXPECT_NEAR(total.infinity / infinity, 1, 1e-9);
    EXPECT_NEAR(total.horizon / horizon, 1, 1e-9);
  }
}

// The innermost orbit of the most rapidly spinning hole in the flux data of WaSABI (MIT licence).
TEST(FrequencyDomain, MatchesWasabiAtTheEdgeOfTheRange) {
  const CircularOrbit orbit = geodesic(0.99796390114032518, Locator::Radius, 1.2398025354255193);
  const ModeFlux total = total_flux(orbit, 1e-10);
  EXPECT_EQ(total.shortfall, "");
  EXPECT_NEAR(total.infinity / 0.10168825725172159, 1, 1e-9);
  EXPECT_NEAR(total.horizon / -0.010991198709703031, 1, 1e-9);
}

// Tables I and II of Akcay et al., arXiv:1912.09461.
TEST(FrequencyDomain, MatchesTheSpinDerivativesOfAkcayEtAl) {
  for (const auto& [fixed, value, infinity, horizon] :
       {std::tuple{Locator::Radius, 10.0, -1.3528384048576e-5, -4.02409747536897e-9},
        {Locator::Frequency, 0.2, -6.104060211e-4, 3.77193403191e-7}}) {
    const ModeFlux total = total_flux_and_derivative(geodesic(0, fixed, value), 1e-10, fixed);
    EXPECT_EQ(total.shortfall, "");
    EXPECT_NEAR(total.dinfinity_dsigma / infinity, 1, 1e-8);
    EXPECT_NEAR(total.dhorizon_dsigma / horizon, 1, 1e-8);
  }
}

// Piovano, Maselli and Pani, arXiv:2004.02654, whose table holds minus the derivative.
TEST(FrequencyDomain, MatchesAKerrSpinDerivativeOfPiovanoEtAl) {
  const ModeFlux total =
      total_flux_and_derivative(geodesic(0.9, Locator::Radius, 7), 1e-9, Locator::Radius);
  EXPECT_NEAR((total.dinfinity_dsigma + total.dhorizon_dsigma) / -5.38664621892191e-5, 1, 2e-7);
}

// The post-Newtonian series of Rahman, Shahzadi, Pound and Mathews, arXiv:2606.28937. At fixed x
// the term in sigma^2 is the same under all three spin conditions.
TEST(FrequencyDomain, MatchesTheSeriesForTheSecondOrderInSpin) {
  std::array<double, 2> worst{};
  for (const auto& row : read_reference("second_order_spin.csv")) {
    const double x = row.number("x");
    // The series is cut off: the gap grows a hundredfold from x = 0.01 to 0.02, where its accuracy
    // is stated as 1e-5, to one digit.
    const double accuracy = x <= 0.01 ? 1e-6 : 1.5e-5;
    for (const Dynamics dynamics : {Dynamics::T, Dynamics::P, Dynamics::OKS}) {
      // Half the second derivative, from the five-point formula.
      constexpr double step = 0.5;
      double infinity = 0;
      double horizon = 0;
      for (const auto& [node, weight] : {std::pair{-2, -1}, {-1, 16}, {0, -30}, {1, 16}, {2, -1}}) {
        const OrbitRequest request{dynamics, row.number("a"), node * step, Locator::Frequency, x};
        const ModeFlux total = total_flux(find_orbit(request).orbit.value(), 1e-12);
        infinity += weight * total.infinity / (24 * step * step);
        horizon += weight * total.horizon / (24 * step * step);
      }
      for (const double ratio :
           {infinity / row.number("dipole_infinity"), horizon / row.number("dipole_horizon")}) {
        EXPECT_NEAR(ratio, 1, accuracy) << "a = " << row.text("a") << ", x = " << x;
        worst[x <= 0.01 ? 0 : 1] = std::max(worst[x <= 0.01 ? 0 : 1], std::abs(ratio - 1));
      }
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

}  // namespace
}  // namespace gyroflux
