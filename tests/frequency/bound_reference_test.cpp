#include <gtest/gtest.h>

#include "gyroflux/frequency/bound_mode.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "support/random_bound_orbit.hpp"
#include "support/reference_table.hpp"

namespace gyroflux {
namespace {

using testing::bound_orbit;
using testing::ReferenceRow;

BoundOrbit equatorial_orbit(const ReferenceRow& row) {
  return bound_orbit(row.number("a"), row.number("sigma"), row.number("p"), row.number("e"));
}

/// Compares the columns `name`_infinity and `name`_horizon.
template <class Radiation>
void expect_columns(const Radiation& found, Rate Losses::*rate, const ReferenceRow& row,
                    const std::string& name, double tolerance) {
  const double infinity = row.number(name + "_infinity");
  const double horizon = row.number(name + "_horizon");
  EXPECT_NEAR((found.infinity.*rate).value, infinity, tolerance * std::abs(infinity)) << name;
  EXPECT_NEAR((found.horizon.*rate).value, horizon, tolerance * std::abs(horizon)) << name;
}

TEST(BoundReference, EccentricModes) {
  for (const auto& row : testing::read_reference("eccentric_modes.csv")) {
    const BoundMode mode =
        bound_mode(equatorial_orbit(row), row.integer("l"), row.integer("m"), 0, row.integer("n"));
    expect_columns(mode, &Losses::energy, row, "flux", 1e-8);
  }
}

TEST(BoundReference, EccentricFluxes) {
  for (const auto& row : testing::read_reference("eccentric_fluxes.csv")) {
    const BoundFlux flux = bound_flux(equatorial_orbit(row), row.integer("m"), 1e-8);
    EXPECT_EQ(flux.shortfall, "");
    expect_columns(flux, &Losses::energy, row, "flux", 1e-7);
    expect_columns(flux, &Losses::angular_momentum, row, "angular_momentum_flux", 1e-7);
  }
}

TEST(BoundReference, GenericModes) {
  for (const auto& row : testing::read_reference("generic_modes.csv")) {
    const BoundOrbit orbit = bound_orbit(row.number("a"), 0, row.number("p"), row.number("e"),
                                         row.number("cos_inclination"));
    const BoundMode mode =
        bound_mode(orbit, row.integer("l"), row.integer("m"), row.integer("k"), row.integer("n"));
    expect_columns(mode, &Losses::energy, row, "flux", 1e-7);
    expect_columns(mode, &Losses::angular_momentum, row, "angular_momentum_flux", 1e-7);
    expect_columns(mode, &Losses::carter, row, "carter_rate", 1e-7);
  }
}

// The figures are those of the example in pybhpt (Z. Nasipak).
TEST(BoundReference, GenericTotal) {
  const BoundFlux total =
      bound_total_flux(bound_orbit(0.9, 0, 6, 0.1, std::cos(pi * 40 / 180)), 1e-8);
  EXPECT_EQ(total.shortfall, "");
  const auto both = [&](Rate Losses::*rate) {
    return (total.infinity.*rate).value + (total.horizon.*rate).value;
  };
  EXPECT_NEAR(both(&Losses::energy) / 6.143741051e-4, 1, 1e-7);
  EXPECT_NEAR(both(&Losses::angular_momentum) / 7.553630134e-3, 1, 1e-7);
  EXPECT_NEAR(both(&Losses::carter) / 2.024932655e-2, 1, 1e-7);
}

}  // namespace
}  // namespace gyroflux
