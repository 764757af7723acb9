#include "gyroflux/kinds/circle/circle.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace gyroflux {

Circle requested_circle(const Request& request) {
  const OrbitRequest asked = circle_request(request);
  Circle circle{{.dynamics = asked.dynamics,
                 .a = asked.a,
                 .sigma = asked.sigma,
                 .quadrupole = asked.quadrupole},
                asked.locator,
                {}};
  if (asked.locator == Locator::Radius) circle.orbit.r = asked.value;
  if (asked.locator == Locator::Frequency) circle.orbit.x = asked.value;
  return circle;
}

std::string find_path(Circle& circle, const Request& request, const Isco& isco) {
  const OrbitSearch search = find_orbit(circle_request(request));
  if (!search.orbit) return search.reason;
  circle.orbit = *search.orbit;
  circle.stable = is_stable(circle.orbit, isco);
  return "";
}

std::string frequency_refusal(const Circle& circle, int m, const SolverSettings& solver) {
  return frequency_domain_refusal(circle.orbit, m, solver.tolerance);
}

// A rough fit. The multipoles of an m fall off in l no more slowly than the m themselves do.
double frequency_seconds(const Circle& circle, int m, const SolverSettings& solver) {
  const double decay = std::clamp(circle.orbit.x, 1e-6, 0.4);
  const double multipoles = 4 + std::log(solver.tolerance / 100) / std::log(decay);
  return 1e-5 * multipoles * (1 + m / 20.0) * (solver.spin_derivative ? 9 : 1);
}

// It takes milliseconds, and is never stopped.
std::optional<CaseResult> frequency_result(const Circle& circle, int m,
                                           const SolverSettings& solver, bool,
                                           const std::function<bool()>&) {
  CaseResult result;
  result.flux = solver.spin_derivative ? frequency_domain_flux_and_derivative(
                                             circle.orbit, m, solver.tolerance, circle.locator)
                                       : frequency_domain_flux(circle.orbit, m, solver.tolerance);
  return result;
}

ResultSum sum_results(const Circle& circle, std::span<const CaseResult> terms,
                      const SumGoal& goal) {
  ModeDecay decay;
  if (goal.takes_all_m && !terms.empty()) {
    decay = terms.front().flux.decay;  // a stored term lacks it
    if (std::isnan(decay.infinity)) decay = mode_decay(circle.orbit);
  }
  std::vector<ModeFlux> fluxes;
  fluxes.reserve(terms.size());
  for (const CaseResult& term : terms) fluxes.emplace_back(term.flux).decay = decay;
  const HorizonScale scale =
      goal.method == Method::Time ? HorizonScale::LargerFlux : HorizonScale::Itself;
  const ModeSum sum = goal.takes_all_m
                          ? sum_all_modes(fluxes, {goal.tolerance, goal.highest_m, scale})
                          : ModeSum{sum_modes(fluxes)};
  ResultSum result{{}, sum.further};
  result.total.flux = sum.total;
  return result;
}

}  // namespace gyroflux
