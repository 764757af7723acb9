// The solver against numbers that it did not produce.
#include <gtest/gtest.h>

#include <algorithm>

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

}  // namespace
}  // namespace gyroflux
