#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"
#include "gyroflux/time_domain/time_result.hpp"

namespace gyroflux {
namespace {

/// Returns false if a neighbour is absent or gave no value.
bool add_derivative(const TimeCase& task, std::span<const RunRecord> runs, ModeFlux& flux) {
  const std::vector<SpinNeighbour> nodes = spin_neighbours(task);
  if (nodes.empty() || runs.back().plan.spin_node + 1 != std::ssize(nodes)) return false;
  runs = runs.last(nodes.size());
  std::vector<ModeFlux> fluxes;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    if (runs[n].end != RunEnd::Finished) return false;
    fluxes.push_back(
        steady_problem(nodes[n].path, task.m)->rates(runs[n], task.solver.tolerance, {}).flux);
  }
  const auto differentiate = [&](double ModeFlux::*member, Channel RunRecord::*channel,
                                 double error) {
    double slope = 0;
    double rough = 0;
    double noise = 0;
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      const double value = fluxes[n].*member;
      slope += nodes[n].weight * value;
      rough += nodes[n].rough_weight * value;
      noise += std::abs(nodes[n].weight * value) * (error + transient_error(runs[n].*channel));
    }
    return std::pair(slope, (std::abs(slope - rough) + noise) / std::abs(slope));
  };
  std::tie(flux.dinfinity_dsigma, flux.error_dinfinity) =
      differentiate(&ModeFlux::infinity, &RunRecord::scri, flux.error);
  std::tie(flux.dhorizon_dsigma, flux.error_dhorizon) =
      differentiate(&ModeFlux::horizon, &RunRecord::horizon, flux.error_horizon);
  return true;
}

FluxErrors errors_of(const Assessment& best) {
  if (!best.compared) return {};
  return {flux_error(best.scri_uncertainty, norm(best.run->scri.amplitudes)),
          flux_error(best.horizon_uncertainty, norm(best.run->horizon.amplitudes))};
}

std::string unsettled(const RunRecord& run) {
  const double scri = transient_error(run.scri);
  const double horizon = transient_error(run.horizon);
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
  const double tolerance = task.solver.tolerance;
  std::vector<std::string> notes;
  if (std::string note = coarse_grid_caution(task); !note.empty()) notes.push_back(std::move(note));
  // With one grid there is no error_horizon to show that a faint horizon flux is still moving.
  if (!within_tolerance(run, run.scri.transient, run.horizon.transient,
                        std::min(tolerance, two_digits)) ||
      (!best.compared && transient_error(run.horizon) > two_digits)) {
    notes.push_back(unsettled(run));
  } else if (!task.solver.grid && !(best.compared && best.meets(tolerance))) {
    notes.push_back(fmt::format("the grids did not reach the tolerance {:g}", tolerance));
  }
  return fmt::format("{}", fmt::join(notes, "; "));
}

std::string shortfall(const TimeCase& task, std::span<const RunRecord> runs,
                      const Assessment& best) {
  const SolverSettings& solver = task.solver;
  if (!solver.grid && !solver.final_time) {
    if (best.compared && best.meets(solver.tolerance)) return "";
    return fmt::format("tolerance {:g} not met: {}{}", solver.tolerance,
                       why_ladder_ended(task, runs, has_stalled(runs)),
                       if_frequency_works(task, "; the frequency method has no such limit"));
  }
  if (!best.has_two_digits()) {
    const std::string cause = cautions(task, best);
    return "the flux lacks two correct digits: " +
           (cause.empty() ? "it needs a finer grid or a longer run" : cause);
  }
  return solver.final_time || best.meets(solver.tolerance) ? "" : cautions(task, best);
}

}  // namespace

CaseResult SteadyProblem::result(const TimeCase& task, std::span<const RunRecord> runs) const {
  const Assessment best = assess(runs);
  CaseResult result;
  if (!radiates()) {
    result = rates({}, task.solver.tolerance, {0, 0});
    result.status = Status::Ok;
    if (task.solver.spin_derivative) {
      ModeFlux& flux = result.flux;
      flux.dinfinity_dsigma = flux.dhorizon_dsigma = flux.error_dinfinity = flux.error_dhorizon = 0;
    }
    return result;
  }
  const RunRecord& run = *best.run;
  result = rates(run, task.solver.tolerance, errors_of(best));
  result.transient = transient_error(run.scri);
  ModeFlux& flux = result.flux;
  flux.shortfall = shortfall(task, runs, best);
  if (task.solver.spin_derivative && !add_derivative(task, runs, flux) && flux.shortfall.empty()) {
    flux.shortfall = "no spin derivative: a neighbouring orbit does not exist or gave no flux";
  }
  result.status = flux.shortfall.empty() ? Status::Ok : Status::NotConverged;
  result.message = flux.shortfall.empty() ? cautions(task, best) : flux.shortfall;
  if (result.message.empty() && flux.error_horizon > 1) {
    result.message = std::string("the horizon flux is too faint for this grid to resolve") +
                     if_frequency_works(task, "; the frequency method can");
  }
  return result;
}

}  // namespace gyroflux
