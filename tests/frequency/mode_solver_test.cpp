#include "gyroflux/frequency/mode_solver.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/waves/radiation.hpp"
#include "support/random_orbit.hpp"

namespace gyroflux {
namespace {

CircularOrbit orbit_at(double a, double r, double sigma = 0) {
  return find_orbit({Dynamics::T, a, sigma, Locator::Radius, r}).orbit.value();
}

Dynamics dynamics_of(int trial) { return static_cast<Dynamics>(trial % 4); }

void expect_within_errors(const ModeFlux& rough, const ModeFlux& fine, double tolerance) {
  EXPECT_EQ(rough.shortfall, "");
  EXPECT_LE(std::max(rough.error, rough.error_horizon), tolerance);
  EXPECT_LE(std::abs(fine.infinity / rough.infinity - 1), rough.error + fine.error);
  EXPECT_LE(std::abs(fine.horizon / rough.horizon - 1), rough.error_horizon + fine.error_horizon);
}

TEST(ModeSolver, ErrorsCoverTheRemainderInL) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 100; ++trial) {
    const CircularOrbit orbit = testing::random_orbit(random, dynamics_of(trial), 0.01, 100);
    const int m = 1 + trial % 23;
    const double tolerance = std::pow(10, -2 - trial % 7);
    expect_within_errors(frequency_domain_flux(orbit, m, tolerance),
                         frequency_domain_flux(orbit, m, 1e-12), tolerance);
  }
}

// Near the light ring the mass and a positive spin cancel in the horizon flux at some l and m, and
// the terms before that seem to decay faster than they do.
TEST(ModeSolver, ErrorsCoverADipInTheHorizonFlux) {
  for (int step = 0; step < 40; ++step) {
    const CircularOrbit orbit = orbit_at(0.13, 3.4, 0.2 + 0.02 * step);
    for (const int m : {1, 3}) {
      expect_within_errors(frequency_domain_flux(orbit, m, 1e-4),
                           frequency_domain_flux(orbit, m, 1e-12), 1e-4);
    }
    expect_within_errors(total_flux(orbit, 1e-2), total_flux(orbit, 1e-6), 1e-2);
  }
}

TEST(ModeSolver, ErrorsCoverTheRemainderInM) {
  std::mt19937 random(8);
  for (int trial = 0; trial < 24; ++trial) {
    const CircularOrbit orbit = testing::random_orbit(random, dynamics_of(trial), 0.4, 100);
    const double tolerance = std::pow(10, -2 - trial % 5);
    expect_within_errors(total_flux(orbit, tolerance), total_flux(orbit, 1e-10), tolerance);
  }
}

// Neighbouring doubles of r give one flux but for the rounding in every step.
TEST(ModeSolver, ErrorsCoverTheRoundOff) {
  std::mt19937 random(9);
  for (int trial = 0; trial < 60; ++trial) {
    const CircularOrbit orbit = testing::random_orbit(random, dynamics_of(trial), 0.001, 10);
    const OrbitRequest next{orbit.dynamics, orbit.a, orbit.sigma, Locator::Radius,
                            std::nextafter(orbit.r, 2 * orbit.r)};
    expect_within_errors(frequency_domain_flux(orbit, 1 + trial, 1e-10),
                         frequency_domain_flux(find_orbit(next).orbit.value(), 1 + trial, 1e-10),
                         1e-10);
  }
}

TEST(ModeSolver, MultipolesAddUpToTheFluxes) {
  for (const double a : {0.0, 0.998, 0.999}) {
    const CircularOrbit orbit = orbit_at(a, a == 0 ? 3.5 : 1.3, 0.4);
    for (const int m : {1, 2, 40}) {
      const ModeFlux flux = frequency_domain_flux(orbit, m, 1e-10);
      double infinity = 0;
      double horizon = 0;
      for (const Multipole& multipole : flux.multipoles) {
        infinity += flux_at_infinity(multipole.amplitude, m * orbit.omega);
        horizon += multipole.flux_horizon;
        EXPECT_EQ(std::isnan(multipole.flux_horizon), a != 0);
      }
      EXPECT_NEAR(infinity / flux.infinity, 1, 1e-11);
      EXPECT_TRUE(a != 0 || std::abs(horizon / flux.horizon - 1) < 1e-11);
    }
  }
}

// The first post-Newtonian correction of a multipole is of the order of l x.
TEST(ModeSolver, WideOrbitsRadiateTheLeadingOrderFluxes) {
  const CircularOrbit orbit = orbit_at(0, 1e6);
  for (const int m : {1, 2, 3, 10, 20}) {
    for (const auto& [l, amplitude, horizon] : frequency_domain_flux(orbit, m, 1e-10).multipoles) {
      EXPECT_NEAR(flux_at_infinity(amplitude, m * orbit.omega) / leading_order_flux(l, m, orbit.x),
                  1, 3 * l * orbit.x);
    }
  }
}

TEST(ModeSolver, RefusesWhatIsOutsideItsRange) {
  const CircularOrbit orbit = orbit_at(0, 10);
  CircularOrbit inside = orbit;
  inside.r = 2.9;
  for (const ModeFlux& flux :
       {frequency_domain_flux(orbit, 2, 1e-13), frequency_domain_flux(orbit, 501, 1e-6),
        frequency_domain_flux(orbit_at(-0.9991, 10), 2, 1e-6),
        frequency_domain_flux(inside, 2, 1e-6),
        frequency_domain_flux_and_derivative(orbit_at(0, 2e6), 2, 1e-6, Locator::Radius),
        total_flux(orbit_at(0.9991, 10), 1e-6)}) {
    EXPECT_NE(flux.shortfall, "");
    EXPECT_TRUE(std::isnan(flux.infinity) && std::isnan(flux.horizon));
  }
  EXPECT_THROW(frequency_domain_flux(orbit, 0, 1e-6), std::invalid_argument);
  EXPECT_THROW(frequency_domain_flux(orbit, 2, missing), std::invalid_argument);
}

TEST(ModeSolver, AnUnderflowNeverLooksRight) {
  const CircularOrbit orbit = orbit_at(0.5, 1e4, 0.5);
  const ModeFlux one_lost = frequency_domain_flux(orbit, 50, 1e-10);
  EXPECT_NE(one_lost.shortfall, "");
  EXPECT_LT(one_lost.error, 1e-10);
  EXPECT_EQ(one_lost.error_horizon, 1);
  const ModeFlux both_lost = frequency_domain_flux(orbit, 500, 1e-10);
  EXPECT_NE(both_lost.shortfall, "");
  EXPECT_EQ(both_lost.infinity, 0);
  EXPECT_EQ(both_lost.error, 1);
}

TEST(ModeSolver, HorizonFluxLosesItsDigitsAtCorotation) {
  constexpr double a = 0.6;  // Omega_H = 1/6
  const ModeFlux flux =
      frequency_domain_flux(orbit_at(a, std::pow(6 - a, 2.0 / 3) + 1e-9), 2, 1e-10);
  EXPECT_NE(flux.shortfall, "");
  EXPECT_LT(flux.error, 1e-10);
  EXPECT_GT(flux.error_horizon, 1e-7);
}

TEST(ModeSolver, ReportsASumThatCannotConvergeNearTheLightRing) {
  const ModeFlux total = total_flux(orbit_at(0, 3.001), 1e-6);
  EXPECT_NE(total.shortfall.find("would not converge"), std::string::npos);
  EXPECT_GT(total.error, 0.1);
}

// The integral of the derivative by Gauss's three-point rule is the change of the flux.
TEST(ModeSolver, SpinDerivativeIntegratesToTheFlux) {
  constexpr double width = 1.0 / 64;
  std::mt19937 random(10);
  for (int trial = 0; trial < 8; ++trial) {
    const CircularOrbit centre = testing::random_orbit(random, dynamics_of(trial), 1.5, 10);
    const Locator fixed = trial < 4 ? Locator::Radius : Locator::Frequency;
    const auto at = [&](double node) {
      const OrbitRequest request{centre.dynamics, centre.a, centre.sigma + node * width, fixed,
                                 fixed == Locator::Radius ? centre.r : centre.x};
      return frequency_domain_flux_and_derivative(find_orbit(request).orbit.value(), 2, 1e-12,
                                                  fixed);
    };
    const ModeFlux first = at(-1), low = at(-std::sqrt(0.6)), middle = at(0);
    const ModeFlux high = at(std::sqrt(0.6)), last = at(1);
    const auto integral = [&](double ModeFlux::*slope) {
      return width * (5 * (low.*slope + high.*slope) + 8 * middle.*slope) / 9;
    };
    EXPECT_NEAR((first.infinity + integral(&ModeFlux::dinfinity_dsigma)) / last.infinity, 1, 1e-12);
    EXPECT_NEAR((first.horizon + integral(&ModeFlux::dhorizon_dsigma)) / last.horizon, 1, 1e-12);
    // Against the flux, since the derivative passes through zero.
    EXPECT_LT(middle.error_dinfinity * std::abs(middle.dinfinity_dsigma), 1e-10 * middle.infinity);
  }
}

}  // namespace
}  // namespace gyroflux
