#include "gyroflux/frequency/mode_solver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/frequency/conditioning.hpp"
#include "gyroflux/frequency/multipole_sum.hpp"
#include "gyroflux/frequency/spin_derivative.hpp"
#include "gyroflux/math/sentence.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// Below this a flux's own terms are subnormal and have lost their digits.
constexpr double smallest_flux = 1e-280;

/// The share of the tolerance for the modes that are left out. The rest is for round-off, and for
/// the remainder of a sum over m.
constexpr double truncation_share = 0.01;

/// Differences of fluxes reach this, but not the fluxes' own accuracy.
constexpr double tightest_derivative_tolerance = 1e-8;

/// Marks a flux that has underflowed as having no correct digit.
void mark_underflow(ModeFlux& flux) {
  if (flux.infinity < smallest_flux) {
    flux.infinity = 0;
    flux.error = 1;
    flux.multipoles.clear();
  }
  if (std::abs(flux.horizon) < smallest_flux) {
    flux.horizon = 0;
    flux.error_horizon = 1;
  }
}

ModeFlux solve(const CircularOrbit& orbit, int m, double truncation, Multipoles multipoles) {
  ModeFlux flux = sum_over_l(orbit, m, truncation, multipoles);
  const double conditioning = orbit_conditioning(orbit, m);
  flux.error += conditioning;
  flux.error_horizon += conditioning + corotation_conditioning(orbit);
  mark_underflow(flux);
  return flux;
}

std::string shortfall(const ModeFlux& flux, double tolerance) {
  if (flux.infinity == 0) return "the flux at infinity underflows double precision";
  if (flux.horizon == 0) return "the horizon flux vanishes or underflows double precision";
  if (!(flux.error <= tolerance)) {
    return sentence("the flux at infinity can only be found to ", flux.error, " on this orbit");
  }
  if (!(flux.error_horizon <= tolerance)) {
    return sentence("the horizon flux can only be found to ", flux.error_horizon, " on this orbit");
  }
  return "";
}

}  // namespace

std::string frequency_domain_refusal(const CircularOrbit& orbit, int m, double tolerance) {
  constexpr const char* needs = "the frequency method needs ";
  if (tolerance < tightest_frequency_tolerance) {
    return sentence(needs, "a tolerance of at least ", tightest_frequency_tolerance);
  }
  if (!(std::abs(orbit.a) <= largest_frequency_spin)) {
    return sentence(needs, "|a| <= ", largest_frequency_spin, "; use the time method");
  }
  if (!(orbit.r > light_ring(orbit.a))) {
    return sentence(needs, "an orbit outside the light ring, r > ", light_ring(orbit.a));
  }
  if (orbit.r > largest_frequency_radius) return sentence(needs, "r <= ", largest_frequency_radius);
  if (!(orbit.omega > 0)) return sentence(needs, "a positive orbital frequency");
  if (m > highest_frequency_m) return sentence(needs, "m <= ", highest_frequency_m);
  return "";
}

ModeFlux frequency_domain_flux(const CircularOrbit& orbit, int m, double tolerance) {
  if (m < 1) throw std::invalid_argument("m must be at least 1");
  if (!(tolerance > 0)) throw std::invalid_argument("the tolerance must be positive");
  ModeFlux flux;
  flux.shortfall = frequency_domain_refusal(orbit, m, tolerance);
  if (!flux.shortfall.empty()) return flux;
  flux = solve(orbit, m, truncation_share * std::min(tolerance, 1.0), Multipoles::Keep);
  flux.shortfall = shortfall(flux, tolerance);
  flux.decay = mode_decay(orbit);
  return flux;
}

ModeFlux frequency_domain_flux_and_derivative(const CircularOrbit& orbit, int m, double tolerance,
                                              Locator fixed) {
  ModeFlux flux = frequency_domain_flux(orbit, m, tolerance);
  if (std::isnan(flux.infinity)) return flux;
  const auto slopes = spin_derivatives(orbit, m, fixed, [m](const CircularOrbit& neighbour) {
    return solve(neighbour, m, machine_epsilon, Multipoles::Skip);
  });
  if (!slopes) {
    flux.shortfall = "the orbit is too near the end of its branch for a derivative in sigma";
    return flux;
  }
  const auto& [infinity, horizon] = *slopes;
  flux.dinfinity_dsigma = infinity.value;
  flux.dhorizon_dsigma = horizon.value;
  flux.error_dinfinity = infinity.relative_error();
  flux.error_dhorizon = horizon.relative_error();
  const double allowed = std::max(tolerance, tightest_derivative_tolerance);
  if (flux.shortfall.empty() &&
      !(infinity.meets(allowed, flux.infinity) && horizon.meets(allowed, flux.horizon))) {
    flux.shortfall =
        sentence("the derivatives in sigma can only be found to ",
                 std::max(flux.error_dinfinity, flux.error_dhorizon), " on this orbit");
  }
  return flux;
}

}  // namespace gyroflux
