#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/frequency/bound_cost.hpp"
#include "gyroflux/frequency/bound_solver.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/orbit/spin_variation.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/waves/element_rates.hpp"

namespace gyroflux {
namespace {

/// The time domain promises its tolerance on the energy alone, and for the horizon only against the
/// larger flux. So a rate on the horizon counts as noise where it is far below that.
FluxSum sum_time_domain_terms(std::vector<Flux> terms, const SumGoal& goal) {
  const Flux plain = sum_fluxes(terms);
  for (Flux& term : terms) {
    for (const auto member : loss_members) {
      Rate& far = term.infinity.*member;
      Rate& near = term.horizon.*member;
      far.error = std::fmax(far.error, 0);
      near.error = std::fmax(near.error, 0.02 * goal.tolerance * std::abs(far.value));
    }
  }
  FluxSum sum = sum_series(terms, bound_series(goal.tolerance, goal.highest_m));
  Flux& total = sum.total;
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

SpectralMode row_of(const BoundMode& mode) {
  return {mode.l,
          mode.k,
          mode.n,
          mode.frequency,
          mode.amplitude_infinity,
          mode.amplitude_horizon,
          mode.infinity.energy.value,
          mode.horizon.energy.value,
          mode.infinity.angular_momentum.value,
          mode.horizon.angular_momentum.value,
          mode.infinity.carter.value,
          mode.horizon.carter.value};
}

ModeSlopes slopes_of(const BoundMode& mode) {
  const Losses& far = mode.dinfinity_dsigma;
  const Losses& near = mode.dhorizon_dsigma;
  return {
      mode.dfrequency_dsigma,   mode.damplitude_infinity_dsigma,    mode.damplitude_horizon_dsigma,
      estimate_of(far.energy),  estimate_of(far.angular_momentum),  estimate_of(far.carter),
      estimate_of(near.energy), estimate_of(near.angular_momentum), estimate_of(near.carter)};
}

}  // namespace

bool Bound::takes(const Request& request) const {
  return request.path.course == Course::Orbit && request.path.is_given_by_p();
}

// With e = 0, a dynamics that has no orbits by p still has circles.
std::optional<std::string> Bound::standardise(Request& request) const {
  auto& [body, path] = request;
  if (has_spinning_bound_orbits(body.dynamics) || path.e != 0 || path.cos_inclination != 1 ||
      (body.a != 0 && is_closed_form(body.dynamics))) {
    return std::nullopt;
  }
  const bool is_offset = path.position == Position::AboveSeparatrix;
  const double radius =
      path.value + (is_offset ? find_isco(body.dynamics, body.a, body.sigma).orbit.r : 0);
  if (std::isnan(radius)) return std::nullopt;
  path.position = Position::Radius;
  path.value = radius;
  return "except under T, an orbit with e = 0 is taken as the circle r = p";
}

void Bound::check(const Request& request) const {
  const std::string fault = bound_request_fault(bound_request(request));
  if (!fault.empty()) throw BrokenRule("", fault);
}

void Bound::adapt(Parameters& parameters) const {
  const auto any = [&](auto holds) {
    return std::ranges::any_of(parameters.orbits, holds, &Request::path);
  };
  if (parameters.solver.method == Method::Frequency &&
      any([](const PathRequest& path) { return path.e > largest_flux_eccentricity; })) {
    throw InputError(
        fmt::format("{}: the frequency method needs e <= {}; on the equator the time method takes "
                    "e up to {} (solver.method: time, or --method time)",
                    parameters.place("orbits.e"), largest_flux_eccentricity, largest_eccentricity));
  }
  if (parameters.solver.method != Method::Time) return;
  if (parameters.solver.held_fixed != HeldFixed::TurningPoints) {
    throw InputError(
        parameters.place("solver.held_fixed") +
        ": the time method holds only the turning points fixed; give the frequency method");
  }
  if (any([](const PathRequest& path) { return path.cos_inclination < 1; })) {
    throw InputError(
        "the time method takes only orbits on the equator; for an inclined one, give the frequency "
        "method (solver.method: frequency, or --method frequency)");
  }
}

void Bound::assign(const Request& request) {
  const auto& [body, path] = request;
  orbit = {.dynamics = body.dynamics,
           .a = body.a,
           .sigma = body.sigma,
           .p = path.position == Position::SemilatusRectum ? path.value : missing,
           .e = path.e,
           .cos_inclination = path.cos_inclination};
  spin_order = is_linear_in_spin(orbit) ? 1 : -1;
}

Verdict Bound::find(const Request& request, const IscoSearch&) {
  const BoundSearch search = find_bound_orbit(bound_request(request));
  if (!search.orbit) {
    orbit.separatrix = separatrix(bound_request(request));
    return {Status::NoOrbit, search.reason};
  }
  orbit = *search.orbit;
  r = orbit.e == 0 ? orbit.p : missing;
  const double omega = expansion_point(orbit).omega_phi;
  x = std::cbrt(omega * omega) * (1 + 2 * (orbit.omega_phi / omega - 1) / 3);
  stable = true;
  return {};
}

ResultSum Bound::sum(std::span<const CaseResult> terms, const SumGoal& goal) const {
  const std::vector<Flux> fluxes = fluxes_in(terms);
  FluxSum sum{sum_fluxes(fluxes)};
  if (goal.takes_all_m) {
    sum = goal.method == Method::Time
              ? sum_time_domain_terms(fluxes, goal)
              : sum_series(fluxes,
                           bound_series(goal.tolerance, std::min(goal.highest_m, highest_bound_m)));
  }
  if (sum.tighter_tolerance > 0 && goal.method == Method::Frequency) {
    sum.total.shortfall +=
        fmt::format(", since its m cancel; a tolerance of {:.0e} would make that error smaller",
                    std::max(sum.tighter_tolerance, tightest_bound_tolerance));
  }
  ResultSum result{result_of(sum.total), sum.further};
  if (!goal.with_rates || sum.further > 0 || std::isnan(result.total.flux().value)) return result;
  const ElementRates rates = element_rates(orbit, sum.total);
  result.total.dp_dt = estimate_of(rates.p);
  result.total.de_dt = estimate_of(rates.e);
  result.total.dcos_inclination_dt = estimate_of(rates.cos_inclination);
  if (!goal.derivative) return result;
  add_orbit_slopes(result.total, slopes(*goal.derivative));
  const ElementRates changes = element_rate_slopes(orbit, sum.total, *goal.derivative);
  result.total.slopes.dp_dt = estimate_of(changes.p);
  result.total.slopes.de_dt = estimate_of(changes.e);
  result.total.slopes.dcos_inclination_dt = estimate_of(changes.cos_inclination);
  return result;
}

ModeDecay Bound::expected_decay(double tolerance) const {
  const double ratio = std::pow(tolerance, 1.0 / (expected_highest_m(orbit, tolerance) - 2));
  return {ratio, ratio};
}

Verdict Bound::frequency_range(const Case& task) const {
  return verdict_on(
      bound_refusal(orbit, task.m, task.solver.tolerance, task.solver.spin_derivative));
}

double Bound::frequency_seconds(const Case& task) const {
  return (task.is_term ? expected_term_seconds : expected_seconds)(
      orbit, task.m, task.solver.tolerance, task.solver.spin_derivative);
}

std::optional<CaseResult> Bound::frequency_result(const Case& task,
                                                  const ShouldStop& should_stop) const {
  const BoundGoal goal{task.solver.tolerance, task.solver.derivative()};
  const Flux flux = task.is_term ? bound_rates_as_term(orbit, task.m, goal, should_stop)
                                 : bound_rates(orbit, task.m, goal, should_stop);
  if (flux.stopped) return std::nullopt;
  CaseResult result = result_of(flux);
  result.spectrum.resize(flux.modes.size());
  std::ranges::transform(flux.modes, result.spectrum.begin(), row_of);
  if (has_mode_slopes(result)) {
    result.spectrum_slopes.resize(flux.modes.size());
    std::ranges::transform(flux.modes, result.spectrum_slopes.begin(), slopes_of);
  }
  if (result.status == Status::Ok && !bound_shortfall(flux, goal.tolerance).empty())
    result.mark_faint();
  return result;
}

std::string Bound::slope_refusal(HeldFixed held) const {
  return gyroflux::slope_refusal(orbit, held);
}

OrbitSlopes Bound::slopes(HeldFixed held) const { return orbit_slopes(orbit, held); }

std::optional<SpinningBody> Bound::start(double) const { return starting_body(orbit); }

}  // namespace gyroflux
