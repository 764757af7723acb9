#include "gyroflux/time_domain/accuracy_control.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/settling.hpp"
#include "gyroflux/time_domain/grid_choice.hpp"

namespace gyroflux {
namespace {

/// At order 10 this cuts the error 14-fold, so the distance between two grids bounds the finer
/// one's error with room to spare.
constexpr double grid_factor = 1.3;
/// Leaves room for the remainder of a sum over m.
constexpr double ladder_share = 0.85;
constexpr int spin_pairs = 3;
/// A run that has not settled after this many times the expected duration is given up.
constexpr double patience = 5;

RunPlan plan_on(const TimeCase& task, const GridSpec& grid, double tolerance) {
  return {grid, tolerance,
          task.solver.final_time.value_or(patience * settling_time(task.scales, tolerance))};
}

RunPlan finer(const TimeCase& task, const RunPlan& plan) {
  return plan_on(task, refined(plan.grid, grid_factor), plan.tolerance);
}

int derivative_runs(const TimeCase& task) {
  return task.solver.spin_derivative ? 2 * spin_pairs : 0;
}

/// The first two grids, for the tightest tolerance from the user's up that the budget allows.
std::vector<RunPlan> first_grids(const TimeCase& task) {
  const SolverSettings& solver = task.solver;
  if (!task.problem->radiates()) return {};
  if (solver.grid) return {plan_on(task, *solver.grid, std::min(solver.tolerance, two_digits))};
  for (int decades = 0; decades <= 12; ++decades) {
    // Looser than 1e-3, grids are too coarse for their difference to be an error estimate.
    const double tolerance = std::min(solver.tolerance, 1e-3) * std::pow(10, decades / 2.0);
    if (tolerance > 1.01e-3) break;
    const RunPlan coarse = plan_on(task, grid_for(task.scales, tolerance), tolerance);
    const RunPlan fine = finer(task, coarse);
    if (expected_point_steps(task, coarse) +
            (1 + derivative_runs(task)) * expected_point_steps(task, fine) <=
        solver.max_point_steps) {
      return {coarse, fine};
    }
  }
  return {};
}

bool wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) {
  if (task.solver.grid || runs.size() >= most_grids || has_stalled(runs)) return false;
  const Assessment now = assess(runs);
  if (!now.compared) return true;
  // A finer grid does not help against a transient that the user's final time has left.
  const bool transient_rules =
      task.solver.final_time && (now.scri_uncertainty < 10 * now.run->scri.transient ||
                                 !(transient_error(now.run->scri) <= two_digits));
  return !now.meets(ladder_share * task.solver.tolerance) && !transient_rules;
}

/// Shortens a run to what is left of the budget. Nothing if that is less than it should need.
std::optional<RunPlan> afford(const TimeCase& task, RunPlan plan, std::span<const RunRecord> runs) {
  double left = task.solver.max_point_steps;
  for (const RunRecord& run : runs) left -= static_cast<double>(run.point_steps);
  const double share = left / (1 + derivative_runs(task));
  // The second grid is worth having even if the first took longer than expected.
  if (share < (runs.size() == 1 ? 0.5 : 1) * expected_point_steps(task, plan)) return std::nullopt;
  if (!task.solver.final_time) {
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
  if (runs.back().plan.spin_node >= 0 || !wants_finer_grid(task, runs)) return std::nullopt;
  RunPlan last = runs.back().plan;
  // A case that resumes with a larger budget can aim higher than it began.
  if (const std::vector<RunPlan> first = first_grids(task); !first.empty()) {
    last.tolerance = std::min(last.tolerance, first.front().tolerance);
  }
  return afford(task, finer(task, last), runs);
}

/// The last two l stand in for those that the grid does not resolve.
double unresolved_part(const Channel& channel) {
  const double size = norm(channel.amplitudes);
  const double highest = norm(std::span(channel.amplitudes).last(2 * channel.harmonics()));
  return size == 0 ? 0 : (std::pow(highest, 2) + channel.unmeasured) / (2 * size);
}

double uncertainty(const Channel& fine, const Channel& coarse, const GridSpec& grid) {
  const double round_off = round_off_error(grid) / 2 * norm(fine.amplitudes);
  return separation(fine, coarse.amplitudes) + fine.transient + unresolved_part(fine) + round_off;
}

}  // namespace

double expected_point_steps(const TimeCase& task, const RunPlan& plan) {
  return point_steps_per_time(task.scales, plan.grid) *
         task.solver.final_time.value_or(settling_time(task.scales, plan.tolerance));
}

std::vector<RunPlan> expected_runs(const TimeCase& task) {
  std::vector<RunPlan> plans = first_grids(task);
  if (!plans.empty()) plans.insert(plans.end(), derivative_runs(task), RunPlan(plans.back()));
  return plans;
}

std::vector<RunPlan> expected_runs_after(const TimeCase& task, std::span<const RunRecord> runs,
                                         const RunPlan& current) {
  std::vector<RunPlan> plans;
  const bool lacks_a_pair = !task.solver.grid && assess(runs).run == nullptr;
  if (lacks_a_pair) plans.push_back(finer(task, current));
  plans.insert(plans.end(), derivative_runs(task) - (current.spin_node + 1),
               lacks_a_pair ? finer(task, current) : current);
  return plans;
}

std::vector<SpinNeighbour> spin_neighbours(const TimeCase& task) {
  if (!task.solver.spin_derivative) return {};
  return task.problem->spin_neighbours(spin_pairs, task.solver.tolerance / 10);
}

std::optional<RunPlan> next_run(const TimeCase& task, std::span<const RunRecord> runs) {
  if (const std::optional<RunPlan> plan = next_grid(task, runs)) return plan;
  const RunRecord* best = assess(runs).run;
  if (best == nullptr) return std::nullopt;
  RunPlan neighbour = best->plan;
  neighbour.spin_node = runs.back().plan.spin_node + 1;
  const std::vector<SpinNeighbour> nodes = spin_neighbours(task);
  if (neighbour.spin_node >= static_cast<int>(nodes.size()) ||
      !source_fits(make_problem(nodes[neighbour.spin_node].path, task.m)->scales(),
                   neighbour.grid)) {
    return std::nullopt;
  }
  return neighbour;
}

bool Assessment::has_two_digits() const {
  if (compared || run == nullptr) return meets(two_digits);
  return within_tolerance(*run, scri_uncertainty + unresolved_part(run->scri),
                          horizon_uncertainty + unresolved_part(run->horizon), two_digits);
}

Assessment assess(std::span<const RunRecord> runs) {
  Assessment result;
  for (const RunRecord& run : runs) {
    if (run.plan.spin_node >= 0 || run.end != RunEnd::Finished) continue;
    const RunRecord* coarse = result.run;
    result = {&run, coarse != nullptr, run.scri.transient, run.horizon.transient};
    if (coarse == nullptr) continue;
    result.scri_uncertainty = uncertainty(run.scri, coarse->scri, run.plan.grid);
    result.horizon_uncertainty = uncertainty(run.horizon, coarse->horizon, run.plan.grid);
  }
  return result;
}

bool has_stalled(std::span<const RunRecord> runs) {
  while (!runs.empty() && runs.back().plan.spin_node >= 0) runs = runs.first(runs.size() - 1);
  if (runs.size() < 4) return false;
  const Assessment now = assess(runs);
  const Assessment before = assess(runs.first(runs.size() - 2));
  return before.compared && now.run != before.run &&
         now.scri_uncertainty > before.scri_uncertainty / 2 &&
         now.horizon_uncertainty > before.horizon_uncertainty / 2 && now.meets(1e-4);
}

}  // namespace gyroflux
