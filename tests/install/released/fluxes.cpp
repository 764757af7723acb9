// Every function of source, waves and frequency.
#include <gyroflux/frequency/conditioning.hpp>
#include <gyroflux/frequency/mode_solver.hpp>
#include <gyroflux/frequency/multipole_sum.hpp>
#include <gyroflux/frequency/radial_equation.hpp>
#include <gyroflux/frequency/spheroidal_mode.hpp>
#include <gyroflux/frequency/spin_derivative.hpp>
#include <gyroflux/frequency/total_flux.hpp>
#include <gyroflux/source/hyperboloidal_weights.hpp>
#include <gyroflux/source/stress_energy.hpp>
#include <gyroflux/waves/mode_sum.hpp>
#include <gyroflux/waves/radiation.hpp>
#include <gyroflux/waves/series_tail.hpp>

#include "expect.hpp"

using namespace gyroflux;

namespace {

static_assert(tightest_frequency_tolerance <= 1e-12 && largest_frequency_spin >= 0.998);
static_assert(largest_frequency_radius >= 1e6 && highest_frequency_m >= 500);

void use_one_mode(const CircularOrbit& orbit, const ModeFlux& flux) {
  const SourceWeights source = source_weights(orbit, 2);
  EXPECT(act_on(source, 1) == source[0][0] && hyperboloidal_weights(orbit, 2, 10) != source);
  const Tetrad tetrad = equatorial_tetrad(0, orbit.r);
  const ComponentWeights nn = project(stress_energy(orbit, 2), tetrad.n_lower, tetrad.n_lower);
  EXPECT(nn(1) == nn.value);

  const double omega = 2 * orbit.omega;
  const Spheroidal harmonic = spheroidal_harmonics(2, 0, 1)[0];
  const auto basis = equatorial_harmonics(2, static_cast<int>(harmonic.coefficients.size()));
  const SpheroidalMode mode = spheroidal_mode(orbit, 2, source, harmonic, basis);
  EXPECT(near(flux_at_infinity(flux.multipoles.at(0).amplitude, omega), mode.infinity.value));
  EXPECT(near(mode.infinity.value, leading_order_flux(2, 2, orbit.x), 0.3));
  EXPECT(strain_amplitude(0, omega) == 0.0 && flux_at_horizon(1, 0, 2, omega, 4) > 0);

  const RadialEquation<double> radial(0, 2, omega, 4);
  EXPECT(near(radial.delta(3), 3) && radial.ingoing(20).derivatives[0] == 1.0);
  EXPECT(RadialEquation<long double>(0, 2, omega, 4).outgoing(20).derivatives[0] == 1.0L);
  const ConfluentHeun<double> constant{.d = 2, .p0 = 1, .p1 = 1, .p2 = 1, .q0 = 0, .q1 = 0};
  const ConfluentHeun<double>::State start = constant.regular_at_origin(1);
  EXPECT(near(constant.continued(start, 3).value.real(), 1) && constant.power_law_at(50, 0));
}

}  // namespace

void use_fluxes() {
  const CircularOrbit orbit = find_orbit({.sigma = 0.5, .value = 20}).orbit.value();
  std::vector<ModeFlux> modes;
  for (int m = 1; m <= 20; ++m) modes.push_back(frequency_domain_flux(orbit, m, 1e-10));
  use_one_mode(orbit, modes[1]);
  EXPECT(near(sum_over_l(orbit, 2, 1e-12, Multipoles::Keep).infinity, modes[1].infinity));
  EXPECT(orbit_conditioning(orbit, 2) >= 0 && corotation_conditioning(orbit) >= 0);

  const double total = total_flux(orbit, 1e-10).infinity;
  EXPECT(near(sum_modes(modes).infinity, total));
  EXPECT(near(sum_all_modes(modes, {.tolerance = 1e-8, .highest_m = 40}).total.infinity, total));
  EXPECT(near(total_flux_and_derivative(orbit, 1e-6, Locator::Radius).infinity, total, 1e-6));
  const std::vector<double> halves = {32, 16, 8, 4, 2, 1};
  EXPECT(series_tail(halves).remainder >= 1 && series_tail(halves).terms_until(1e-3) > 0);

  const auto flux_of = [](const CircularOrbit& other) {
    return sum_over_l(other, 2, 1e-14, Multipoles::Skip);
  };
  const SpinDerivative slope =
      spin_derivatives(orbit, 2, Locator::Radius, flux_of).value().infinity;
  const ModeFlux flux = frequency_domain_flux_and_derivative(orbit, 2, 1e-8, Locator::Radius);
  EXPECT(near(slope.value, flux.dinfinity_dsigma, 1e-6));
  EXPECT(slope.relative_error() < 1e-6 && slope.meets(1e-6, flux.infinity));
}
