#include "gyroflux/time_domain/accuracy_control.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/time_domain/grid_choice.hpp"

namespace gyroflux {
namespace {

/// At order 10 this cuts the error 14-fold, so the distance between two grids bounds the finer
/// one's error with room to spare.
constexpr double grid_factor = 1.3;
constexpr int spin_pairs = 3;
/// A run that has not settled after this many times the expected duration is given up.
constexpr double patience = 5;

RunPlan plan_on(const TimeCase& task, const GridSpec& grid, double tolerance, int refinement = 0) {
  RunPlan plan{grid, tolerance};
  plan.grid.inner_rows = task.scales.inner_rows;
  plan.refinement = refinement;
  plan.may_fit = task.problem->can_fit() && !task.solver.grid && !task.solver.final_time &&
                 !task.has_snapshots;
  plan.duration =
      task.fixed_duration(plan).value_or(patience * settling_time(task.scales, tolerance));
  return plan;
}

int derivative_runs(const TimeCase& task) {
  return task.solver.spin_derivative ? 2 * spin_pairs : 0;
}

/// The first two grids, for the tightest tolerance from the user's up that the budget allows.
std::vector<RunPlan> first_grids(const TimeCase& task) {
  const SolverSettings& solver = task.solver;
  if (!task.problem->radiates()) return {};
  if (solver.grid) return {plan_on(task, *solver.grid, std::min(solver.tolerance, two_digits))};
  for (const double tolerance : first_tolerances(solver)) {
    const RunPlan coarse = first_plan(task, tolerance);
    const RunPlan fine = finer_plan(task, coarse);
    if (expected_point_steps(task, coarse) +
            (1 + derivative_runs(task)) * expected_point_steps(task, fine) <=
        solver.max_point_steps) {
      return {coarse, fine};
    }
  }
  return {};
}

/// Shortens a run to what is left of the budget. Nothing if that is less than it should need.
std::optional<RunPlan> afford(const TimeCase& task, RunPlan plan, std::span<const RunRecord> runs) {
  double left = task.solver.max_point_steps;
  for (const RunRecord& run : runs) left -= static_cast<double>(run.point_steps);
  const double share = left / (1 + derivative_runs(task));
  // The second grid is worth having even if the first took longer than expected.
  if (share < (runs.size() == 1 ? 0.5 : 1) * expected_point_steps(task, plan)) return std::nullopt;
  if (!task.fixed_duration(plan)) {
    const double allowed = runs.empty() ? share / 3 : share;
    plan.duration = std::min(plan.duration, allowed / point_steps_per_time(task.scales, plan.grid));
  }
  return plan;
}

std::optional<RunPlan> next_grid(const TimeCase& task, std::span<const RunRecord> runs) {
  if (runs.empty()) {
    const std::vector<RunPlan> first = first_grids(task);
    if (first.empty()) return std::nullopt;
    return task.solver.grid ? first.front() : afford(task, first.front(), runs);
  }
  if (runs.back().plan.spin_node >= 0 || task.solver.grid || runs.size() >= most_grids ||
      !task.problem->wants_finer_grid(task, runs)) {
    return std::nullopt;
  }
  RunPlan last = runs.back().plan;
  // A case that resumes with a larger budget can aim higher than it began.
  if (const std::vector<RunPlan> first = first_grids(task); !first.empty()) {
    last.tolerance = std::min(last.tolerance, first.front().tolerance);
  }
  return afford(task, finer_plan(task, last), runs);
}

}  // namespace

std::vector<double> first_tolerances(const SolverSettings& solver) {
  std::vector<double> tolerances;
  for (int decades = 0; decades <= 12; ++decades) {
    // Looser than 1e-3, grids are too coarse for their difference to be an error estimate.
    const double tolerance = std::min(solver.tolerance, 1e-3) * std::pow(10, decades / 2.0);
    if (tolerance <= 1.01e-3) tolerances.push_back(tolerance);
  }
  return tolerances;
}

RunPlan first_plan(const TimeCase& task, double tolerance) {
  return plan_on(task, grid_for(task.scales, tolerance), tolerance);
}

RunPlan finer_plan(const TimeCase& task, const RunPlan& plan) {
  RunPlan finer =
      plan_on(task, refined(plan.grid, grid_factor), plan.tolerance, plan.refinement + 1);
  if (task.problem->duration(plan)) finer.coarser_step = task.problem->schedule(plan, true).dt;
  return finer;
}

double expected_point_steps(const TimeCase& task, const RunPlan& plan) {
  const Problem& problem = *task.problem;
  if (problem.duration(plan)) {
    const auto steps = static_cast<double>(problem.schedule(plan, true).last_step);
    return steps * problem.parts() * plan.grid.ny * plan.grid.ntheta;
  }
  return problem.parts() * point_steps_per_time(task.scales, plan.grid) *
         task.fixed_duration(plan).value_or(expected_duration(task.scales, plan));
}

std::vector<RunPlan> expected_runs(const TimeCase& task) {
  std::vector<RunPlan> plans = first_grids(task);
  if (!plans.empty()) plans.insert(plans.end(), derivative_runs(task), RunPlan(plans.back()));
  return plans;
}

std::vector<RunPlan> expected_runs_after(const TimeCase& task, std::span<const RunRecord> runs,
                                         const RunPlan& current) {
  std::vector<RunPlan> plans;
  const bool lacks_a_pair = !task.solver.grid && finest_runs(runs).fine == nullptr;
  if (lacks_a_pair) plans.push_back(finer_plan(task, current));
  plans.insert(plans.end(), derivative_runs(task) - (current.spin_node + 1),
               lacks_a_pair ? finer_plan(task, current) : current);
  return plans;
}

std::optional<RunPlan> possible_refinement(const TimeCase& task, const RunPlan& last) {
  if (task.solver.grid || last.refinement + 1 >= most_grids) return std::nullopt;
  return finer_plan(task, last);
}

std::vector<SpinNeighbour> spin_neighbours(const TimeCase& task) {
  if (!task.solver.spin_derivative) return {};
  return task.problem->spin_neighbours(spin_pairs, task.solver.tolerance / 10);
}

std::optional<RunPlan> next_run(const TimeCase& task, std::span<const RunRecord> runs) {
  if (const std::optional<RunPlan> plan = next_grid(task, runs)) return plan;
  const RunRecord* best = finest_runs(runs).fine;
  if (best == nullptr) return std::nullopt;
  RunPlan neighbour = best->plan;
  neighbour.spin_node = runs.back().plan.spin_node + 1;
  const std::vector<SpinNeighbour> nodes = spin_neighbours(task);
  if (neighbour.spin_node >= static_cast<int>(nodes.size()) ||
      !source_fits(task.on(nodes[neighbour.spin_node].path).scales, neighbour.grid)) {
    return std::nullopt;
  }
  return neighbour;
}

FinestRuns finest_runs(std::span<const RunRecord> runs, int piece) {
  FinestRuns finest;
  for (const RunRecord& run : runs) {
    if (run.plan.spin_node < 0 && run.plan.piece == piece && run.end == RunEnd::Finished)
      finest = {&run, finest.fine};
  }
  return finest;
}

std::vector<FinestRuns> finest_of_each_piece(std::span<const RunRecord> runs) {
  int last = -1;
  for (const RunRecord& run : runs) last = std::max(last, run.plan.piece);
  std::vector<FinestRuns> each;
  for (int piece = std::min(last, 0); piece <= last; ++piece)
    each.push_back(finest_runs(runs, piece));
  return each;
}

}  // namespace gyroflux
