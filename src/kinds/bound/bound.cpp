#include "gyroflux/kinds/bound/bound.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "gyroflux/frequency/bound_cost.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/waves/bound_sum.hpp"
#include "gyroflux/waves/element_rates.hpp"

namespace gyroflux {
namespace {

/// Calls pair(rate, value, relative error) for each rate that the two types share.
template <class Flux, class Result, class Pair>
void for_each_rate(Flux& flux, Result& result, const Pair& pair) {
  auto& energy = result.flux;
  pair(flux.infinity.energy, energy.infinity, energy.error);
  pair(flux.horizon.energy, energy.horizon, energy.error_horizon);
  pair(flux.dinfinity_dsigma, energy.dinfinity_dsigma, energy.error_dinfinity);
  pair(flux.dhorizon_dsigma, energy.dhorizon_dsigma, energy.error_dhorizon);
  const auto others = [&](auto& losses, auto& rates) {
    pair(losses.angular_momentum, rates.angular_momentum.value, rates.angular_momentum.error);
    pair(losses.carter, rates.carter.value, rates.carter.error);
    pair(losses.radial_action, rates.radial_action.value, rates.radial_action.error);
  };
  others(flux.infinity, result.at_infinity);
  others(flux.horizon, result.at_horizon);
}

Estimate estimate_of(const Rate& rate) {
  // A rate that has underflowed or cancelled to zero has no correct digit.
  return {rate.value, rate.value == 0 && rate.error > 0 ? 1 : rate.relative_error()};
}

CaseResult result_of(const BoundFlux& flux) {
  CaseResult result;
  for_each_rate(flux, result, [](const Rate& rate, double& value, double& error) {
    value = rate.value;
    error = estimate_of(rate).error;
  });
  result.flux.shortfall = flux.shortfall;
  for (const BoundMode& mode : flux.modes) {
    result.spectrum.push_back({mode.l, mode.k, mode.n, mode.frequency, mode.amplitude_infinity,
                               mode.amplitude_horizon, mode.infinity.energy.value,
                               mode.horizon.energy.value, mode.infinity.angular_momentum.value,
                               mode.horizon.angular_momentum.value, mode.infinity.carter.value,
                               mode.horizon.carter.value});
  }
  return result;
}

BoundFlux flux_of(const CaseResult& result) {
  BoundFlux flux;
  for_each_rate(flux, result, [](Rate& rate, double value, double error) {
    rate = {value, std::abs(value) * error};
  });
  flux.shortfall = result.flux.shortfall;
  return flux;
}

/// The time domain promises its tolerance on the energy alone, and for the horizon only against the
/// larger flux. So a rate on the horizon counts as noise where it is far below that.
BoundSum sum_time_domain_terms(std::vector<BoundFlux> terms, const SumGoal& goal) {
  const BoundFlux plain = sum_bound_modes(terms);
  for (BoundFlux& term : terms) {
    for (const auto member : loss_members) {
      Rate& far = term.infinity.*member;
      Rate& near = term.horizon.*member;
      far.error = std::fmax(far.error, 0);
      near.error = std::fmax(near.error, 0.02 * goal.tolerance * std::abs(far.value));
    }
  }
  BoundSum sum = sum_all_bound_modes(terms, goal.tolerance, goal.highest_m);
  BoundFlux& total = sum.total;
  const Rate& far = total.infinity.energy;
  const Rate& near = total.horizon.energy;
  if (sum.further > 0 || std::isnan(far.value)) return sum;
  if (far.error <= goal.tolerance * far.value &&
      near.error <= goal.tolerance * std::max(far.value, std::abs(near.value))) {
    // With errors, a faint m that fell short has been counted through them.
    total.shortfall = std::isnan(plain.infinity.energy.error) ? plain.shortfall : "";
  } else if (std::ssize(terms) <= goal.highest_m) {
    total.shortfall = !plain.shortfall.empty()
                          ? plain.shortfall
                          : "the errors of the modes add up to more than the tolerance";
  }
  for (std::size_t c = 0; c < channel_count; ++c) {
    if (std::isnan(channel(plain, c).error)) channel(total, c).error = missing;
  }
  return sum;
}

}  // namespace

Bound requested_bound(const Request& request) {
  const BoundRequest asked = bound_request(request);
  Bound bound;
  bound.orbit = {.dynamics = asked.dynamics,
                 .a = asked.a,
                 .sigma = asked.sigma,
                 .p = asked.locator == BoundLocator::SemilatusRectum ? asked.value : missing,
                 .e = asked.e,
                 .cos_inclination = asked.cos_inclination};
  return bound;
}

std::string find_path(Bound& bound, const Request& request, const Isco&) {
  const BoundSearch search = find_bound_orbit(bound_request(request));
  if (!search.orbit) {
    bound.orbit.separatrix = separatrix(bound_request(request));
    return search.reason;
  }
  const BoundOrbit& orbit = *search.orbit;
  bound = {orbit, orbit.e == 0 ? orbit.p : missing, std::cbrt(orbit.omega_phi * orbit.omega_phi),
           true};
  return "";
}

std::string frequency_refusal(const Bound& bound, int m, const SolverSettings& solver) {
  return bound_refusal(bound.orbit, m, solver.tolerance, solver.spin_derivative);
}

double frequency_seconds(const Bound& bound, int m, const SolverSettings& solver) {
  return expected_seconds(bound.orbit, m, solver.tolerance, solver.spin_derivative);
}

std::optional<CaseResult> frequency_result(const Bound& bound, int m, const SolverSettings& solver,
                                           bool is_term, const std::function<bool()>& should_stop) {
  const BoundOrbit& orbit = bound.orbit;
  const double tolerance = solver.tolerance;
  const BoundFlux flux =
      is_term ? bound_flux_as_term(orbit, m, tolerance, solver.spin_derivative, should_stop)
      : solver.spin_derivative ? bound_flux_and_derivative(orbit, m, tolerance, should_stop)
                               : bound_flux(orbit, m, tolerance, should_stop);
  if (flux.stopped) return std::nullopt;
  CaseResult result = result_of(flux);
  if (flux.shortfall.empty() && !bound_shortfall(flux, tolerance).empty()) {
    result.message = faint_term;
  }
  return result;
}

ResultSum sum_results(const Bound& bound, std::span<const CaseResult> terms, const SumGoal& goal) {
  std::vector<BoundFlux> fluxes;
  for (const CaseResult& term : terms) fluxes.push_back(flux_of(term));
  BoundSum sum{sum_bound_modes(fluxes)};
  if (goal.takes_all_m) {
    sum = goal.method == Method::Time
              ? sum_time_domain_terms(std::move(fluxes), goal)
              : sum_all_bound_modes(fluxes, goal.tolerance,
                                    std::min(goal.highest_m, highest_bound_m));
  }
  ResultSum result{result_of(sum.total), sum.further};
  if (sum.tighter_tolerance > 0 && goal.method == Method::Frequency) {
    result.total.flux.shortfall +=
        fmt::format(", since its m cancel; a tolerance of {:.0e} would make that error smaller",
                    std::max(sum.tighter_tolerance, tightest_bound_tolerance));
  }
  if (!goal.with_rates || sum.further > 0 || std::isnan(result.total.flux.infinity)) return result;
  const ElementRates rates = element_rates(bound.orbit, sum.total);
  result.total.dp_dt = estimate_of(rates.p);
  result.total.de_dt = estimate_of(rates.e);
  result.total.dcos_inclination_dt = estimate_of(rates.cos_inclination);
  return result;
}

ModeDecay expected_decay(const Bound& bound, double tolerance) {
  const double ratio = std::pow(tolerance, 1.0 / (expected_highest_m(bound.orbit, tolerance) - 2));
  return {ratio, ratio};
}

}  // namespace gyroflux
