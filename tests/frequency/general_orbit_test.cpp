// Inclined orbits to first order in sigma, and the derivatives in sigma of all bound orbits.
#include <gtest/gtest.h>

#include "gyroflux/frequency/bound_mode.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/waves/element_rates.hpp"
#include "support/random_bound_orbit.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::bound_orbit;

constexpr std::array elements = {&ElementRates::p, &ElementRates::e,
                                 &ElementRates::cos_inclination};

void expect_close(double found, double expected, double tolerance) {
  EXPECT_NEAR(found, expected, tolerance * std::abs(expected));
}

TEST(GeneralOrbit, HasTheReferenceModes) {
  for (const auto& row : testing::read_reference("inclined_spin_modes.csv")) {
    const BoundMode mode = bound_mode_and_derivative(
        bound_orbit(row.number("a"), 0, row.number("p"), row.number("e"),
                    row.number("cos_inclination")),
        row.integer("l"), row.integer("m"), row.integer("k"), row.integer("n"));
    for (const auto& [name, rate] : {std::pair{"dflux", &Losses::energy},
                                     {"dangular_momentum_flux", &Losses::angular_momentum},
                                     {"dcarter_rate", &Losses::carter}}) {
      SCOPED_TRACE(name);
      expect_close((mode.dinfinity_dsigma.*rate).value,
                   row.number(sentence(name, "_infinity_dsigma")), 1e-7);
      expect_close((mode.dhorizon_dsigma.*rate).value,
                   row.number(sentence(name, "_horizon_dsigma")), 1e-7);
    }
  }
}

// Piovano, Pantelidou, Mac Uilliam and Witzany, arXiv:2410.05769. Their mode is without its mirror,
// and their amplitude differs by a constant phase.
TEST(GeneralOrbit, HasPiovanosShifts) {
  const BoundMode mode =
      bound_mode_and_derivative(bound_orbit(0.9, 0, 12, 0.2, std::sqrt(0.75)), 2, 1, 1, 2);
  expect_close(mode.dfrequency_dsigma, 5.292775565e-4, 1e-7);
  expect_close(mode.dinfinity_dsigma.energy.value / 2, -2.093736877e-8, 1e-5);
  expect_close(mode.dhorizon_dsigma.energy.value / 2, 1.293009496e-12, 1e-5);
  expect_close(mode.dinfinity_dsigma.angular_momentum.value / 2, -2.722128567e-7, 1e-5);
  expect_close(mode.dhorizon_dsigma.angular_momentum.value / 2, 1.762464827e-11, 1e-5);
  const Complex shift =
      Complex(7.302651794e-6, -2.146763207e-6) / Complex(-9.730865720e-5, 2.967380843e-5);
  EXPECT_LT(std::abs(mode.damplitude_infinity_dsigma / mode.amplitude_infinity / shift - 1.0),
            1e-5);
}

/// The derivative at zero of a function that is known to about 1e-11, to about 1e-9.
template <std::size_t Count>
std::array<double, Count> difference(const std::function<std::array<double, Count>(double)>& of,
                                     double step) {
  std::array<double, Count> slopes{};
  for (const auto& [k, weight] : {std::pair{1, 0.75}, {2, -0.15}, {3, 1.0 / 60}}) {
    const auto above = of(k * step);
    const auto below = of(-k * step);
    for (std::size_t i = 0; i < Count; ++i) slopes[i] += weight * (above[i] - below[i]) / step;
  }
  return slopes;
}

/// The rates of E and J through each boundary, and those of p and e.
using Totals = std::array<double, 6>;

Totals totals_of(const BoundOrbit& orbit) {
  const BoundFlux total = bound_total_flux(orbit, 1e-11);
  const ElementRates rates = element_rates(orbit, total);
  return {channel(total, 0).value, channel(total, 1).value, channel(total, 4).value,
          channel(total, 5).value, rates.p.value,           rates.e.value};
}

Totals slopes_of(const BoundOrbit& orbit, HeldFixed held = HeldFixed::TurningPoints) {
  const BoundFlux total = bound_total_rates(orbit, {1e-9, held});
  EXPECT_EQ(total.shortfall, "");
  const ElementRates rates = element_rate_slopes(orbit, total, held);
  return {spin_slope(total, 0).value,
          spin_slope(total, 1).value,
          spin_slope(total, 4).value,
          spin_slope(total, 5).value,
          rates.p.value,
          rates.e.value};
}

// The exact solver has another source, another orbit and another time.
TEST(GeneralOrbit, JoinsTheExactEquatorialOne) {
  const Totals exact =
      difference<6>([](double sigma) { return totals_of(bound_orbit(0.9, sigma, 9, 0.3)); }, 0.04);
  for (const double cosine : {1.0, 1 - 1e-9}) {
    const Totals linear = slopes_of(bound_orbit(0.9, 0, 9, 0.3, cosine));
    for (std::size_t i = 0; i < exact.size(); ++i) expect_close(linear[i], exact[i], 1e-7);
  }
}

/// The equatorial orbit with the frequencies of `orbit`, by Newton's method.
BoundOrbit with_same_frequencies(const BoundOrbit& orbit, double sigma) {
  BoundOrbit own = bound_orbit(orbit.a, sigma, orbit.p, orbit.e);
  for (int iteration = 0; iteration < 8; ++iteration) {
    constexpr double h = 1e-6;
    const BoundOrbit wider = bound_orbit(own.a, sigma, own.p + h, own.e);
    const BoundOrbit longer = bound_orbit(own.a, sigma, own.p, own.e + h);
    const auto cross = [&](const BoundOrbit& x, const BoundOrbit& y) {
      return (x.omega_r - own.omega_r) * (y.omega_phi - own.omega_phi) -
             (y.omega_r - own.omega_r) * (x.omega_phi - own.omega_phi);
    };
    own = bound_orbit(own.a, sigma, own.p + h * cross(orbit, longer) / cross(wider, longer),
                      own.e + h * cross(wider, orbit) / cross(wider, longer));
  }
  return own;
}

TEST(GeneralOrbit, DerivativesOnTheEquatorAreExactAtAnySigma) {
  const BoundOrbit orbit = bound_orbit(-0.4, 0.7, 12, 0.4);
  const Totals by_turning_points = difference<6>(
      [&](double shift) { return totals_of(bound_orbit(orbit.a, 0.7 + shift, 12, 0.4)); }, 0.03);
  const Totals by_frequencies = difference<6>(
      [&](double shift) { return totals_of(with_same_frequencies(orbit, 0.7 + shift)); }, 0.002);
  const Totals first = slopes_of(orbit);
  const Totals second = slopes_of(orbit, HeldFixed::Frequencies);
  for (std::size_t i = 0; i < first.size(); ++i) {
    expect_close(first[i], by_turning_points[i], 1e-7);
    expect_close(second[i], by_frequencies[i], 1e-6);
  }
}

TEST(GeneralOrbit, SchwarzschildHasNoPreferredPlane) {
  for (const HeldFixed held :
       {HeldFixed::TurningPoints, HeldFixed::Frequencies, HeldFixed::Geodesic}) {
    const Totals flat = slopes_of(bound_orbit(0, 0, 25, 0.15), held);
    for (const double cosine : {0.6, 0.0}) {
      const Totals tilted = slopes_of(bound_orbit(0, 0, 25, 0.15, cosine), held);
      for (const std::size_t i : {0, 2, 4, 5}) expect_close(tilted[i], flat[i], 1e-7);
      EXPECT_NEAR(tilted[1], cosine * flat[1], 1e-7 * std::abs(flat[1]));
    }
  }
}

// The rates of the elements come from those of J, Q and the radial action, and never from E. On a
// spherical orbit, this balance holds only if the rate of Q keeps it spherical.
TEST(GeneralOrbit, TheElementsBalanceTheEnergyToFirstOrder) {
  for (const auto& [e, cosine] : {std::pair{0.0, 0.4}, {0.25, 0.7}, {0.1, 0.01}}) {
    const auto imbalance = [e = e, cosine = cosine](double sigma) {
      const BoundOrbit orbit = bound_orbit(0.8, sigma, 12, e, cosine);
      const BoundFlux total = bound_total_flux(orbit, 1e-4);
      const ElementRates rates = element_rates(orbit, total);
      const double step = 1e-4 / rates.p.value;
      const auto energy_after = [&](double t) {
        return bound_orbit(0.8, sigma, 12 + t * rates.p.value, e + t * rates.e.value,
                           cosine + t * rates.cos_inclination.value)
            .binding_energy;
      };
      const double loss = total.infinity.energy.value + total.horizon.energy.value;
      return (energy_after(-step) - energy_after(step)) / (2 * step) / loss - 1;
    };
    EXPECT_NEAR((imbalance(2e-3) - imbalance(-2e-3)) / 4e-3, 0, 1e-7) << e;
  }
}

TEST(GeneralOrbit, EveryValueIsItsGeodesicsPlusSigmaTimesItsDerivative) {
  constexpr double sigma = -0.8;
  const BoundOrbit geodesic = bound_orbit(0.7, 0, 10, 0.2, 0.5);
  const BoundOrbit orbit = bound_orbit(0.7, sigma, 10, 0.2, 0.5);
  const BoundFlux parts = bound_total_flux_and_derivative(geodesic, 1e-7);
  const BoundFlux whole = bound_total_rates(orbit, {1e-6, HeldFixed::Geodesic});
  const BoundFlux other = bound_total_rates(geodesic, {1e-7, HeldFixed::Geodesic});
  EXPECT_EQ(whole.shortfall, "");
  for (std::size_t c = 0; c < channel_count; ++c) {
    EXPECT_NEAR(channel(whole, c).value,
                channel(parts, c).value + sigma * spin_slope(parts, c).value,
                channel(whole, c).error);
    EXPECT_NEAR(spin_slope(whole, c).value, spin_slope(other, c).value, spin_slope(whole, c).error);
  }
  for (const auto element : elements) {
    const Rate rate = element_rates(orbit, whole).*element;
    EXPECT_NEAR(rate.value,
                (element_rates(geodesic, parts).*element).value +
                    sigma * (element_rate_slopes(geodesic, parts).*element).value,
                rate.error);
  }
}

// Tanaka, Mino, Sasaki and Shibata (1996): F gains the factor 1 - (5/4) sigma x^(3/2).
TEST(GeneralOrbit, AWideOrbitHasTheSpinOrbitTerm) {
  const BoundOrbit orbit = bound_orbit(0, 0, 1e4, 0, 0.3);
  const BoundFlux total = bound_total_rates(orbit, {1e-10, HeldFixed::Frequencies});
  expect_close(total.dinfinity_dsigma.value / total.infinity.energy.value, -1.25 * orbit.omega_phi,
               1e-3);
}

// A retrograde orbit is one with the opposite a, and both end in the same polar one.
TEST(GeneralOrbit, APolarOrbitIsTheLimitFromBothSides) {
  const auto total_of = [](double a, double cosine) {
    return bound_total_flux_and_derivative(bound_orbit(a, 0, 15, 0.1, cosine), 1e-8);
  };
  const BoundFlux polar = total_of(0.9, 0);
  const BoundFlux above = total_of(0.9, 1e-9);
  const BoundFlux below = total_of(-0.9, 0);
  EXPECT_EQ(polar.shortfall, "");
  for (const std::size_t c : {0, 2, 4, 6}) {
    for (const BoundFlux& other : {above, below}) {
      expect_close(channel(other, c).value, channel(polar, c).value, 1e-7);
      expect_close(spin_slope(other, c).value, spin_slope(polar, c).value, 1e-6);
    }
  }
  expect_close(below.infinity.angular_momentum.value, -polar.infinity.angular_momentum.value, 1e-7);
}

TEST(GeneralOrbit, StatesHonestErrors) {
  std::mt19937 random(22);
  for (int trial = 0; trial < 12; ++trial) {
    const BoundOrbit geodesic = testing::random_bound_orbit(random, true, 0.4, 3, 100);
    const BoundOrbit orbit =
        bound_orbit(geodesic.a, trial % 3 - 1, geodesic.p, geodesic.e, geodesic.cos_inclination);
    const double tolerance = std::pow(0.1, 1 + trial % 4);
    const auto held = static_cast<HeldFixed>(trial / 4);
    SCOPED_TRACE(sentence(testing::describe(orbit), ", tolerance = ", tolerance));
    const BoundFlux flux = bound_rates(orbit, trial % 5, {tolerance, held});
    const BoundFlux better = bound_rates(orbit, trial % 5, {1e-3 * tolerance, held});
    EXPECT_EQ(flux.shortfall, "");
    for (std::size_t c = 0; c < channel_count; ++c) {
      EXPECT_NEAR(channel(flux, c).value, channel(better, c).value, channel(flux, c).error);
      EXPECT_NEAR(spin_slope(flux, c).value, spin_slope(better, c).value,
                  spin_slope(flux, c).error);
    }
  }
}

// The round-off of an orbit is independent of its neighbour's, whose modes are otherwise the same.
TEST(GeneralOrbit, EachModeStatesTheErrorsOfItsDerivatives) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 12; ++trial) {
    const BoundOrbit orbit = testing::random_bound_orbit(random, trial % 2 == 0, 0.6, 0.5, 100);
    const HeldFixed held = trial % 3 == 0 ? HeldFixed::Frequencies : HeldFixed::TurningPoints;
    const int m = trial % 4;
    SCOPED_TRACE(testing::describe(orbit));
    BoundModeSolver exact(
        bound_orbit(orbit.a, orbit.sigma, orbit.p * (1 + 2e-16), orbit.e, orbit.cos_inclination), m,
        held);
    const BoundFlux flux = bound_rates(orbit, m, {trial < 6 ? 1e-2 : 1e-9, held});
    ASSERT_FALSE(flux.modes.empty());
    for (std::size_t i = 0; i < flux.modes.size(); i += flux.modes.size() / 40 + 1) {
      const BoundMode& mode = flux.modes[i];
      const BoundMode other = exact.solve(mode.l, mode.k, mode.n, {}).mode;
      for (const auto side : {&BoundMode::dinfinity_dsigma, &BoundMode::dhorizon_dsigma}) {
        const Rate& rate = (mode.*side).energy;
        EXPECT_NEAR(rate.value, (other.*side).energy.value,
                    rate.error + (other.*side).energy.error);
      }
    }
  }
}

}  // namespace
}  // namespace gyroflux
