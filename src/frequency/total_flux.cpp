#include "gyroflux/frequency/total_flux.hpp"

#include <algorithm>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/flux_sum.hpp"

namespace gyroflux {
namespace {

/// The share of the sum's tolerance that one faint m may use, and the loosest that it gets.
constexpr double faint_share = 0.05;
constexpr double loosest_tolerance = 1e-2;

/// A faint m needs fewer digits of its own. The last two stand in for its size; whatever error it
/// then has is counted in the sum's.
double tolerance_of_next(Terms terms, const Flux& total, double tolerance) {
  if (terms.size() < 3) return tolerance;
  double share = 0;
  for (const rate::Index index : {rate::energy_infinity, rate::energy_horizon}) {
    for (const Flux& term : terms.last(2)) {
      share = std::max(share, rate_of(term, index).value / rate_of(total, index).value);
    }
  }
  return std::max(tolerance, std::min(loosest_tolerance, faint_share * tolerance / share));
}

Series series_of(const CircularOrbit& orbit, double tolerance) {
  return circle_series({tolerance, highest_frequency_m}, mode_decay(orbit));
}

}  // namespace

ModeFlux total_flux(const CircularOrbit& orbit, double tolerance) {
  const auto solve = [&](int m, Terms terms, const Flux& total) {
    return flux_of(frequency_domain_flux(orbit, m, tolerance_of_next(terms, total, tolerance)));
  };
  return view_of(solve_series(series_of(orbit, tolerance), solve).total);
}

ModeFlux total_flux_and_derivative(const CircularOrbit& orbit, double tolerance, Locator fixed) {
  const auto solve = [&](int m, Terms, const Flux&) {
    return flux_of(frequency_domain_flux_and_derivative(orbit, m, tolerance, fixed));
  };
  return view_of(solve_series(series_of(orbit, tolerance), solve).total);
}

}  // namespace gyroflux
