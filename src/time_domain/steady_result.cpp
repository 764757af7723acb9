#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gyroflux/frequency/spin_difference.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"
#include "gyroflux/time_domain/time_result.hpp"

namespace gyroflux {
namespace {

/// Returns false if a neighbour is absent or gave no value.
bool add_derivative(const TimeCase& task, std::span<const RunRecord> runs, CaseResult& result) {
  const std::vector<SpinNeighbour> nodes = spin_neighbours(task);
  if (nodes.empty() || runs.back().plan.spin_node + 1 != std::ssize(nodes)) return false;
  runs = runs.last(nodes.size());
  std::vector<Flux> fluxes;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    if (runs[n].end != RunEnd::Finished) return false;
    // On the orbit's own grid, a neighbour has its error, and a transient of its own.
    CaseResult own = dynamic_cast<const SteadyProblem&>(*task.on(nodes[n].path).problem)
                         .rates(runs[n], task.solver.tolerance, {});
    own.flux().error = result.flux().error + transient_error(runs[n].scri);
    own.rates[rate::energy_horizon].error =
        result.rates[rate::energy_horizon].error + transient_error(runs[n].horizon);
    fluxes.push_back(flux_in(own));
  }
  const auto [far, near] = spin_difference(nodes, fluxes);
  result.rates[rate::dinfinity_dsigma] = estimate_of(rate_of(far));
  result.rates[rate::dhorizon_dsigma] = estimate_of(rate_of(near));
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

Verdict verdict(const TimeCase& task, std::span<const RunRecord> runs, const Assessment& best) {
  const SolverSettings& solver = task.solver;
  const std::string notes = cautions(task, best);
  if (!solver.grid && !solver.final_time) {
    if (best.compared && best.meets(solver.tolerance)) return {Status::Ok, notes};
    return {Status::NotConverged,
            fmt::format("tolerance {:g} not met: {}{}", solver.tolerance,
                        why_ladder_ended(task, runs, has_stalled(runs)),
                        if_frequency_works(task, "; the frequency method has no such limit"))};
  }
  if (!best.has_two_digits()) {
    return {Status::NotConverged,
            "the flux lacks two correct digits: " +
                (notes.empty() ? "it needs a finer grid or a longer run" : notes)};
  }
  return {solver.final_time || best.meets(solver.tolerance) ? Status::Ok : Status::NotConverged,
          notes};
}

}  // namespace

CaseResult SteadyProblem::result(const TimeCase& task, std::span<const RunRecord> runs) const {
  const Assessment best = assess(runs);
  CaseResult result;
  if (!radiates()) {
    result = rates({}, task.solver.tolerance, {0, 0});
    result.status = Status::Ok;
    if (task.solver.spin_derivative)
      result.rates[rate::dinfinity_dsigma] = result.rates[rate::dhorizon_dsigma] = {0, 0};
    return result;
  }
  const RunRecord& run = *best.run;
  result = rates(run, task.solver.tolerance, errors_of(best));
  result.transient = transient_error(run.scri);
  result.judge(verdict(task, runs, best));
  if (task.solver.spin_derivative && !add_derivative(task, runs, result) &&
      result.status == Status::Ok) {
    result.judge({Status::NotConverged,
                  "no spin derivative: a neighbouring orbit does not exist or gave no flux"});
  }
  if (result.message.empty() && result.rates[rate::energy_horizon].error > 1) {
    result.message = std::string("the horizon flux is too faint for this grid to resolve") +
                     if_frequency_works(task, "; the frequency method can");
  }
  return result;
}

}  // namespace gyroflux
