// Limits and symmetries in which the radiation of a bound orbit is known by other means.
#include <gtest/gtest.h>

#include "gyroflux/frequency/bound_mode.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/waves/element_rates.hpp"
#include "support/random_bound_orbit.hpp"

namespace gyroflux {
namespace {

using testing::bound_orbit;

CircularOrbit circle(double a, double sigma, double r) {
  return find_orbit({Dynamics::T, a, sigma, Locator::Radius, r}).orbit.value();
}

TEST(BoundLimits, SmallEccentricityAndInclinationJoinTheCircle) {
  for (const BoundOrbit& orbit :
       {bound_orbit(0.9, 0.7, 5, 0), bound_orbit(-0.5, -0.9, 10, 1e-12),
        bound_orbit(0.9, 0.7, 5, 1e-6), bound_orbit(0.7, 0, 8, 0, 1 - 1e-15),
        bound_orbit(0.7, 0, 8, 1e-6, 1 - 1e-12)}) {
    SCOPED_TRACE(testing::describe(orbit));
    const ModeFlux expected = total_flux(circle(orbit.a, orbit.sigma, orbit.p), 1e-11);
    const BoundFlux found = bound_total_flux(orbit, 1e-10);
    EXPECT_EQ(found.shortfall, "");
    EXPECT_NEAR(found.infinity.energy.value / expected.infinity, 1, 1e-10);
    EXPECT_NEAR(found.horizon.energy.value / expected.horizon, 1, 1e-10);
    EXPECT_NEAR(found.infinity.angular_momentum.value * orbit.omega_phi / expected.infinity, 1,
                1e-10);
  }
}

TEST(BoundLimits, AmplitudesJoinTheCircleWithTheirPhase) {
  for (const BoundOrbit& orbit :
       {bound_orbit(0, 0.6, 8, 1e-7), bound_orbit(0, 0, 8, 0, 1 - 1e-14)}) {
    const ModeFlux expected = frequency_domain_flux(circle(0, orbit.sigma, 8), 3, 1e-10);
    for (int l = 3; l <= 5; ++l) {
      const Complex found = bound_mode(orbit, l, 3, 0, 0).amplitude_infinity;
      EXPECT_LT(std::abs(found / expected.multipoles.at(l - 3).amplitude - 1.0), 1e-11);
    }
  }
}

TEST(BoundLimits, TheSpinDerivativeJoinsTheCircle) {
  const ModeFlux expected =
      frequency_domain_flux_and_derivative(circle(0.8, 0.3, 5), 2, 1e-10, Locator::Radius);
  const BoundFlux found = bound_flux_and_derivative(bound_orbit(0.8, 0.3, 5, 1e-7), 2, 1e-8);
  EXPECT_EQ(found.shortfall, "");
  EXPECT_NEAR(found.dinfinity_dsigma.value, expected.dinfinity_dsigma,
              found.dinfinity_dsigma.error);
  EXPECT_NEAR(found.dhorizon_dsigma.value, expected.dhorizon_dsigma, found.dhorizon_dsigma.error);
}

TEST(BoundLimits, SchwarzschildHasNoPreferredPlane) {
  const BoundOrbit flat = bound_orbit(0, 0, 20, 0.2);
  const BoundFlux expected = bound_total_flux(flat, 1e-9);
  for (const double cosine : {0.6, smallest_cos_inclination}) {
    const BoundOrbit tilted = bound_orbit(0, 0, 20, 0.2, cosine);
    const BoundFlux found = bound_total_flux(tilted, 1e-6);
    const double carter = 2 * flat.angular_momentum * (1 - cosine * cosine);
    for (const auto side : {&BoundFlux::infinity, &BoundFlux::horizon}) {
      const Losses& losses = found.*side;
      const double torque = (expected.*side).angular_momentum.value;
      EXPECT_NEAR(losses.energy.value, (expected.*side).energy.value, losses.energy.error);
      EXPECT_NEAR(losses.angular_momentum.value, cosine * torque, losses.angular_momentum.error);
      EXPECT_NEAR(losses.carter.value, carter * torque, losses.carter.error);
    }
    const ElementRates rates = element_rates(tilted, found);
    EXPECT_NEAR(rates.cos_inclination.value, 0, rates.cos_inclination.error);
    EXPECT_NEAR(rates.e.value, element_rates(flat, expected).e.value, rates.e.error);
  }
}

// Peters (1964), with corrections of the relative order 1/p.
TEST(BoundLimits, WideOrbitsShrinkAsNewtonianOnes) {
  const double p = 1e6;
  for (const double e : {0.0, 1e-9, 1e-4, 0.6}) {
    const BoundOrbit orbit = bound_orbit(0.5, 0.5, p, e);
    const ElementRates rates = element_rates(orbit, bound_total_flux(orbit, 1e-7));
    const double common = std::pow(1 - e * e, 1.5) / (p * p * p);
    const double dp = -64.0 / 5 * common * (1 + 7 * e * e / 8);
    const double de = -304.0 / 15 * common * e / p * (1 + 121 * e * e / 304);
    EXPECT_NEAR(rates.p.value, dp, 1e-5 * -dp);
    EXPECT_NEAR(rates.e.value, de, 1e-5 * -de);
    EXPECT_EQ(rates.cos_inclination.value, 0);
  }
}

TEST(BoundLimits, TheRatesOfTheElementsBalanceTheFluxes) {
  for (const BoundOrbit& orbit :
       {bound_orbit(0.9, 0.8, 8, 0.4), bound_orbit(0.9, 0, 12, 0.2, 0.4)}) {
    const BoundFlux total = bound_total_flux(orbit, 1e-3);
    const ElementRates rates = element_rates(orbit, total);
    const double step = 1e-4 / rates.p.value;
    const auto after = [&](double t) {
      return bound_orbit(orbit.a, orbit.sigma, orbit.p + t * rates.p.value,
                         orbit.e + t * rates.e.value,
                         orbit.cos_inclination + t * rates.cos_inclination.value);
    };
    const auto expect_balance = [&](double BoundOrbit::*constant, Rate Losses::*rate) {
      const double loss = (total.infinity.*rate).value + (total.horizon.*rate).value;
      EXPECT_NEAR((after(-step).*constant - after(step).*constant) / (2 * step), loss, 1e-8 * loss);
    };
    expect_balance(&BoundOrbit::binding_energy, &Losses::energy);
    expect_balance(&BoundOrbit::angular_momentum, &Losses::angular_momentum);
    expect_balance(&BoundOrbit::carter_constant, &Losses::carter);
  }
}

TEST(BoundLimits, TheRatesStayProportionalToASmallEccentricityAndTilt) {
  const auto scaled_rates = [](double e, double sag) {
    const BoundOrbit orbit = bound_orbit(0.9, 0, 7, e, 1 - sag);
    const ElementRates rates = element_rates(orbit, bound_total_flux(orbit, 1e-6));
    EXPECT_LT(std::max(rates.e.relative_error(), rates.cos_inclination.relative_error()), 1e-4);
    return std::pair{rates.e.value / e, rates.cos_inclination.value / (1 - orbit.cos_inclination)};
  };
  const auto expected = scaled_rates(1e-3, 1e-6);
  const auto found = scaled_rates(1e-8, 1e-14);
  EXPECT_NEAR(found.first / expected.first, 1, 2e-5);
  EXPECT_NEAR(found.second / expected.second, 1, 2e-5);
}

/// The orbit between `low` and `high` on which Omega_phi = 2 Omega_r, to the last bit of p.
BoundOrbit resonant_orbit(double a, double e, double low, double high) {
  for (int halving = 0; halving < 60; ++halving) {
    const BoundOrbit orbit = bound_orbit(a, 0, (low + high) / 2, e);
    (orbit.omega_phi > 2 * orbit.omega_r ? low : high) = orbit.p;
  }
  return bound_orbit(a, 0, low, e);
}

TEST(BoundLimits, AStaticModeStillTorquesTheHole) {
  const BoundOrbit orbit = resonant_orbit(0.9, 0.4, 3, 8);
  const BoundMode mode = bound_mode(orbit, 2, 1, 0, -2);
  EXPECT_LT(std::abs(mode.frequency), 1e-15);
  EXPECT_LT(std::abs(mode.horizon.energy.value), 1e-20);
  EXPECT_LT(mode.horizon.angular_momentum.value, 0);
  const auto near = [&](double shift) { return bound_orbit(0.9, 0, orbit.p + shift, 0.4); };
  const auto torque = [](const auto& radiation) {
    return radiation.horizon.angular_momentum.value;
  };
  EXPECT_NEAR(
      (torque(bound_mode(near(1e-5), 2, 1, 0, -2)) + torque(bound_mode(near(-1e-5), 2, 1, 0, -2))) /
          torque(mode),
      2, 1e-7);
  const BoundFlux flux = bound_flux(orbit, 1, 1e-9);
  EXPECT_EQ(flux.shortfall, "");
  EXPECT_NEAR((torque(bound_flux(near(1e-5), 1, 1e-9)) + torque(bound_flux(near(-1e-5), 1, 1e-9))) /
                  torque(flux),
              2, 1e-8);
}

}  // namespace
}  // namespace gyroflux
