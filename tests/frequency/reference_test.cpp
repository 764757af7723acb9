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
    EXPECT_LT(infinity, 2e-13);
    EXPECT_LT(horizon, 2e-13);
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
    EXPECT_LT(error, 2e-13);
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
  EXPECT_NEAR(total.infinity / 0.10168825725172159, 1, 1e-10);
  EXPECT_NEAR(total.horizon / -0.010991198709703031, 1, 3e-10);
}

// Tables I and II of Akcay et al., arXiv:1912.09461.
TEST(FrequencyDomain, MatchesTheSpinDerivativesOfAkcayEtAl) {
  for (const auto& [fixed, value, infinity, horizon] :
       {std::tuple{Locator::Radius, 10.0, -1.3528384048576e-5, -4.02409747536897e-9},
        {Locator::Frequency, 0.2, -6.104060211e-4, 3.77193403191e-7}}) {
    const ModeFlux total = total_flux_and_derivative(geodesic(0, fixed, value), 1e-10, fixed);
    EXPECT_EQ(total.shortfall, "");
    EXPECT_NEAR(total.dinfinity_dsigma / infinity, 1, 1e-9);
    EXPECT_NEAR(total.dhorizon_dsigma / horizon, 1, 1e-8);
  }
}

// Piovano, Maselli and Pani, arXiv:2004.02654, whose table holds minus the derivative.
TEST(FrequencyDomain, MatchesAKerrSpinDerivativeOfPiovanoEtAl) {
  const ModeFlux total =
      total_flux_and_derivative(geodesic(0.9, Locator::Radius, 7), 1e-9, Locator::Radius);
  EXPECT_NEAR((total.dinfinity_dsigma + total.dhorizon_dsigma) / -5.38664621892191e-5, 1, 2e-7);
}

/// Half the second derivative in sigma of both total fluxes at fixed x, by the five-point formula.
std::array<double, 2> second_order(Dynamics dynamics, double a, double x, double quadrupole) {
  constexpr double step = 0.5;
  std::array<double, 2> terms{};
  for (const auto& [node, weight] : {std::pair{-2, -1}, {-1, 16}, {0, -30}, {1, 16}, {2, -1}}) {
    const OrbitRequest request{dynamics, a, node * step, Locator::Frequency, x, quadrupole};
    const ModeFlux total = total_flux(find_orbit(request).orbit.value(), 1e-12);
    terms[0] += weight * total.infinity / (24 * step * step);
    terms[1] += weight * total.horizon / (24 * step * step);
  }
  return terms;
}

// The post-Newtonian series of Rahman, Shahzadi, Pound and Mathews, arXiv:2606.28937. At fixed x
// the term in sigma^2 is the same under these three spin conditions.
TEST(FrequencyDomain, MatchesTheSeriesForTheSecondOrderInSpin) {
  std::array<double, 2> worst{};
  for (const auto& row : read_reference("second_order_spin.csv")) {
    const double x = row.number("x");
    // The series is cut off: the gap grows a hundredfold from x = 0.01 to 0.02, where its accuracy
    // is stated as 1e-5, to one digit.
    const double accuracy = x <= 0.01 ? 4e-7 : 1.5e-5;
    for (const Dynamics dynamics : {Dynamics::T, Dynamics::P, Dynamics::OKS}) {
      const auto [infinity, horizon] = second_order(dynamics, row.number("a"), x, 0);
      for (const double ratio :
           {infinity / row.number("dipole_infinity"), horizon / row.number("dipole_horizon")}) {
        EXPECT_NEAR(ratio, 1, accuracy) << "a = " << row.text("a") << ", x = " << x;
        worst[x <= 0.01 ? 0 : 1] = std::max(worst[x <= 0.01 ? 0 : 1], std::abs(ratio - 1));
      }
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(FrequencyDomain, MatchesTheSeriesWithAQuadrupole) {
  std::array<double, 2> worst{};
  for (const auto& row : read_reference("second_order_spin.csv")) {
    const double x = row.number("x");
    for (const double C : {1.0, 4.0}) {
      const auto [infinity, horizon] = second_order(Dynamics::T, row.number("a"), x, C);
      for (const double ratio :
           {infinity / (row.number("dipole_infinity") + C * row.number("quadrupole_infinity")),
            horizon / (row.number("dipole_horizon") + C * row.number("quadrupole_horizon"))}) {
        EXPECT_NEAR(ratio, 1, x <= 0.01 ? 6e-7 : 1e-5)
            << "a = " << row.text("a") << ", x = " << x << ", C = " << C;
        worst[x <= 0.01 ? 0 : 1] = std::max(worst[x <= 0.01 ? 0 : 1], std::abs(ratio - 1));
      }
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

TEST(FrequencyDomain, NWAndHamHaveTheFirstOrderOfT) {
  double worst = 0;
  for (const auto& [a, x] : {std::pair{-0.9, 0.1}, {0.0, 0.15}, {0.5, 0.01}, {0.99, 0.4}}) {
    for (const int m : {1, 2, 5}) {
      const auto flux_of = [&, a = a, x = x](Dynamics dynamics) {
        return frequency_domain_flux_and_derivative(
            find_orbit({dynamics, a, 0, Locator::Frequency, x}).orbit.value(), m, 1e-10,
            Locator::Frequency);
      };
      const ModeFlux expected = flux_of(Dynamics::T);
      for (const Dynamics dynamics : {Dynamics::NW, Dynamics::Ham}) {
        const ModeFlux flux = flux_of(dynamics);
        for (const auto slope : {&ModeFlux::dinfinity_dsigma, &ModeFlux::dhorizon_dsigma}) {
          const double gap = std::abs(flux.*slope / expected.*slope - 1);
          EXPECT_LT(gap, 6e-11) << name(dynamics) << ", a = " << a << ", m = " << m;
          worst = std::max(worst, gap);
        }
      }
    }
  }
  RecordProperty("worst", ::testing::PrintToString(worst));
}

}  // namespace
}  // namespace gyroflux
