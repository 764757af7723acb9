#include <algorithm>
#include <cmath>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/orbit/circle_slopes.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

// A rough fit, for estimates.
constexpr double seconds_per_multipole = 1e-5;
constexpr double solves_per_derivative = 9;

/// The derivative of F / Omega, through both boundaries.
void add_torque_slopes(CaseResult& result, double omega, const Slope& omega_slope) {
  for (const rate::Index energy : {rate::energy_infinity, rate::energy_horizon}) {
    const Rate flux = absolute(result.rates[energy]);
    const Rate slope = absolute(result.rates[rate::slope_of(energy)]);
    const double change = omega_slope.value / omega;
    const double error = slope.error + std::abs(change) * flux.error +
                         std::abs(flux.value) * omega_slope.error / omega;
    result.rates[rate::slope_of(energy + rate::angular_momentum_infinity)] =
        estimate_of({(slope.value - change * flux.value) / omega, error / omega});
  }
}

}  // namespace

bool Circle::takes(const Request& request) const { return request.path.course == Course::Orbit; }

void Circle::check(const Request& request) const {
  const char* rule = "r and x name circles on the equator; give p in their place";
  if (request.path.e != 0) throw BrokenRule("e", rule);
  if (request.path.cos_inclination != 1) throw BrokenRule("cos_inclination", rule);
}

void Circle::adapt(Parameters& parameters) const {
  if (std::ranges::count(parameters.m, 0) == 0) return;
  throw InputError(parameters.place("modes.m") +
                   " has 0, but m = 0 does not radiate on a circular orbit; for the sum over m, "
                   "give all");
}

void Circle::assign(const Request& request) {
  const OrbitRequest asked = circle_request(request);
  orbit = {.dynamics = asked.dynamics,
           .a = asked.a,
           .sigma = asked.sigma,
           .quadrupole = asked.quadrupole};
  locator = asked.locator;
  if (locator == Locator::Radius) orbit.r = asked.value;
  if (locator == Locator::Frequency) orbit.x = asked.value;
}

Verdict Circle::find(const Request& request, const IscoSearch& isco) {
  const OrbitSearch search = find_orbit(circle_request(request));
  if (!search.orbit) return {Status::NoOrbit, search.reason};
  orbit = *search.orbit;
  stable = is_stable(orbit, isco());
  return {};
}

ResultSum Circle::sum(std::span<const CaseResult> terms, const SumGoal& goal) const {
  const HorizonScale scale =
      goal.method == Method::Time ? HorizonScale::LargerFlux : HorizonScale::Itself;
  const FluxSum sum =
      !goal.takes_all_m
          ? FluxSum{sum_fluxes(fluxes_in(terms))}
          : sum_series(fluxes_in(terms),
                       circle_series({goal.tolerance, goal.highest_m, scale},
                                     terms.empty() ? ModeDecay() : mode_decay(orbit)));
  ResultSum result{result_of(sum.total), sum.further};
  if (goal.derivative && sum.further == 0 && !std::isnan(result.total.flux().value)) {
    const OrbitSlopes own = slopes(*goal.derivative);
    add_orbit_slopes(result.total, own);
    add_torque_slopes(result.total, orbit.omega, own.omega_phi);
  }
  return result;
}

ModeDecay Circle::expected_decay(double) const { return mode_decay(orbit); }

Verdict Circle::frequency_range(const Case& task) const {
  return verdict_on(frequency_domain_refusal(orbit, task.m, task.solver.tolerance));
}

// The multipoles of an m fall off in l no more slowly than the m themselves do.
double Circle::frequency_seconds(const Case& task) const {
  const double decay = std::clamp(orbit.x, 1e-6, 0.4);
  const double multipoles = 4 + std::log(task.solver.tolerance / 100) / std::log(decay);
  return seconds_per_multipole * multipoles * (1 + task.m / 20.0) *
         (task.solver.spin_derivative ? solves_per_derivative : 1);
}

// It takes milliseconds, and is never stopped.
std::optional<CaseResult> Circle::frequency_result(const Case& task, const ShouldStop&) const {
  const double tolerance = task.solver.tolerance;
  ModeFlux view = task.solver.spin_derivative
                      ? frequency_domain_flux_and_derivative(orbit, task.m, tolerance, locator)
                      : frequency_domain_flux(orbit, task.m, tolerance);
  CaseResult result;
  for_each_rate_of_view(view, [&](rate::Index index, double value, double error) {
    result.rates[index] = {value, error};
  });
  if (task.solver.spin_derivative)
    add_torque_slopes(result, orbit.omega, slopes(task.solver.held_fixed).omega_phi);
  result.multipoles = std::move(view.multipoles);
  result.judge(verdict_on(view.shortfall));
  return result;
}

std::string Circle::slope_refusal(HeldFixed held) const {
  return held == HeldFixed::TurningPoints ? ""
                                          : "that is for orbits given by p; a circle holds its r "
                                            "or its x fixed, whichever is given";
}

OrbitSlopes Circle::slopes(HeldFixed) const { return circle_slopes(orbit, locator); }

Stability Circle::stability(const IscoSearch& isco) const {
  Stability found;
  const bool is_outside = is_stable(orbit, isco());
  if (!std::isnan(isco().stable_from)) found.is_stable = is_outside;
  if (spin_condition(orbit.dynamics) != nullptr)
    found.has_growing_mode = !is_outside || has_growing_mode(orbit);
  return found;
}

ResidualMultipole Circle::residual(int l, int m, Complex strain) const {
  return residual_multipole(orbit, l, m, strain);
}

}  // namespace gyroflux
