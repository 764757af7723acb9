#include "gyroflux/time_domain/time_result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/grid.hpp"
#include "gyroflux/evolution/settling.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/grid_choice.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

double power(const Channel& channel) { return std::pow(norm(channel.amplitudes), 2); }

/// Negative under superradiance, where the orbit is slower than the horizon.
double horizon_flux(const CircularOrbit& orbit, const Channel& channel) {
  const double horizon_rate = orbit.a / (2 * HyperboloidalSlicing{orbit.a}.outer_horizon());
  return std::copysign(power(channel), orbit.omega - horizon_rate);
}

/// The multipoles up to the last that matters. Fainter ones would show the grid's error.
std::vector<Multipole> multipoles_of(const TimeCase& task, const RunRecord& run) {
  const double unit = std::sqrt(flux_at_infinity(1, task.m * task.orbit.omega));
  const double faint = 1e-4 * task.solver.tolerance * power(run.scri);
  const bool separates = task.orbit.a == 0;
  std::vector<Multipole> multipoles;
  std::size_t count = 3;
  for (std::size_t k = 0; k < run.scri.amplitudes.size(); ++k) {
    const double absorbed = separates ? std::norm(run.horizon.amplitudes[k]) : missing;
    multipoles.push_back(
        {lowest_l(task.m) + static_cast<int>(k), run.scri.amplitudes[k] / unit, absorbed});
    if (std::norm(run.scri.amplitudes[k]) > faint || absorbed > faint)
      count = std::max(count, k + 1);
  }
  multipoles.resize(std::min(count, multipoles.size()));
  return multipoles;
}

/// Returns false if a neighbour is absent or gave no value.
bool add_derivative(const TimeCase& task, std::span<const RunRecord> runs, ModeFlux& flux) {
  const std::vector<SpinNode> nodes = spin_nodes(task);
  if (nodes.empty() || runs.back().plan.spin_node + 1 != static_cast<int>(nodes.size()))
    return false;
  runs = runs.last(nodes.size());
  if (std::ranges::any_of(runs, [](const RunRecord& run) { return run.end != RunEnd::Finished; })) {
    return false;
  }
  const auto differentiate = [&](Channel RunRecord::*channel, double error) {
    double slope = 0;
    double rough = 0;
    double noise = 0;
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      const Channel& waves = runs[n].*channel;
      const double value =
          channel == &RunRecord::scri ? power(waves) : horizon_flux(nodes[n].orbit, waves);
      slope += nodes[n].weight * value;
      rough += nodes[n].rough_weight * value;
      noise += std::abs(nodes[n].weight * value) *
               (error + flux_error(waves.transient, norm(waves.amplitudes)));
    }
    return std::pair(slope, (std::abs(slope - rough) + noise) / std::abs(slope));
  };
  std::tie(flux.dinfinity_dsigma, flux.error_dinfinity) =
      differentiate(&RunRecord::scri, flux.error);
  std::tie(flux.dhorizon_dsigma, flux.error_dhorizon) =
      differentiate(&RunRecord::horizon, flux.error_horizon);
  return true;
}

std::string why_no_value(const TimeCase& task, std::span<const RunRecord> runs) {
  if (runs.empty()) {
    return fmt::format(
        "even the coarsest run would exceed max_point_steps = {:g}; raise it, or use the frequency "
        "method",
        task.solver.max_point_steps);
  }
  const RunRecord& last = runs.back();
  return fmt::format(
      "the field {} by tau = {:.0f} on {} x {} points: the horizon needs a larger ny or a smaller "
      "scri",
      last.end == RunEnd::NotFinite ? "stopped being finite" : "was growing without bound",
      last.final_time, last.plan.grid.ny, last.plan.grid.ntheta);
}

std::string unsettled(const RunRecord& run) {
  const double scri = flux_error(run.scri.transient, norm(run.scri.amplitudes));
  const double horizon = flux_error(run.horizon.transient, norm(run.horizon.amplitudes));
  if (!(scri < 1 && horizon < 1)) {
    return fmt::format(
        "the signal had not settled by tau = {:g}, and the flux {} means nothing: the run is too "
        "short, or the grid unstable",
        run.final_time, scri < 1 ? "on the horizon" : "at infinity");
  }
  return fmt::format(
      "the signal had not settled by tau = {:g}: the flux still moved by {:.1e} at infinity and "
      "{:.1e} on the horizon",
      run.final_time, scri, horizon);
}

/// What a user who fixed the grid or the final time should know before trusting the row.
std::string cautions(const TimeCase& task, const Assessment& best) {
  const RunRecord& run = *best.run;
  const GridSpec& grid = run.plan.grid;
  const double tolerance = task.solver.tolerance;
  std::vector<std::string> notes;
  const GridSpec needed = resolving_grid(task.orbit, task.m, 1e-3, grid.scri);
  if (task.solver.grid && (grid.ny < needed.ny || grid.ntheta < needed.ntheta)) {
    notes.push_back(
        fmt::format("this grid is too coarse for the orbit and m, and the flux may be far off: at "
                    "scri = {:g}, three digits take about {} x {} points at order {}",
                    grid.scri, needed.ny, needed.ntheta, needed.order));
  }
  if (!within_tolerance(run, run.scri.transient, run.horizon.transient, tolerance)) {
    notes.push_back(unsettled(run));
  } else if (!task.solver.grid && !(best.compared && best.meets(tolerance))) {
    notes.push_back(fmt::format("the grids did not reach the tolerance {:g}", tolerance));
  }
  return fmt::format("{}", fmt::join(notes, "; "));
}

std::string shortfall(const TimeCase& task, std::span<const RunRecord> runs,
                      const Assessment& best) {
  const SolverSettings& solver = task.solver;
  if (solver.final_time || (best.meets(solver.tolerance) && (solver.grid || best.compared)))
    return {};
  if (solver.grid) return cautions(task, best);
  return fmt::format(
      "tolerance {:g} not met: {}; the frequency method has no such limit", solver.tolerance,
      has_stalled(runs) ? "finer grids no longer reduce the error"
                        : fmt::format("a finer grid would exceed max_point_steps = {:g}",
                                      solver.max_point_steps));
}

}  // namespace

CaseResult time_result(const TimeCase& task, std::span<const RunRecord> runs) {
  CaseResult result;
  for (const RunRecord& run : runs) result.point_steps += run.point_steps;
  const Assessment best = assess(runs);
  if (best.run == nullptr) {
    result.status = runs.empty() ? Status::NotConverged : Status::Failed;
    result.message = result.flux.shortfall = why_no_value(task, runs);
    return result;
  }
  const RunRecord& run = *best.run;
  result.grid = run.plan.grid;
  result.final_time = run.final_time;
  result.transient = flux_error(run.scri.transient, norm(run.scri.amplitudes));
  ModeFlux& flux = result.flux;
  flux.infinity = power(run.scri);
  flux.horizon = horizon_flux(task.orbit, run.horizon);
  flux.multipoles = multipoles_of(task, run);
  if (best.compared) {
    flux.error = flux_error(best.scri_uncertainty, norm(run.scri.amplitudes));
    flux.error_horizon = flux_error(best.horizon_uncertainty, norm(run.horizon.amplitudes));
  }
  flux.shortfall = shortfall(task, runs, best);
  if (task.solver.spin_derivative && !add_derivative(task, runs, flux) && flux.shortfall.empty()) {
    flux.shortfall = "no spin derivative: a neighbouring orbit does not exist or gave no flux";
  }
  result.status = flux.shortfall.empty() ? Status::Ok : Status::NotConverged;
  result.message = flux.shortfall.empty() ? cautions(task, best) : flux.shortfall;
  if (result.message.empty() && flux.error_horizon > 1) {
    result.message =
        "the horizon flux is too faint for this grid to resolve; the frequency method can";
  }
  return result;
}

}  // namespace gyroflux
