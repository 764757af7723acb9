#include "gyroflux/time_domain/time_estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/evolution/step_model.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/request/input_limits.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"

namespace gyroflux {
namespace {

/// A thousand years of one core, and near the end of the counters.
constexpr double endless_point_steps = 1e18;

/// What the source and the reading of the waves add to a step.
constexpr double steady_overhead = 1.05;
constexpr double moving_overhead = 1.25;

/// A run that has not settled yet is taken to need at least this share of its work again.
constexpr double unsettled_share = 0.15;

void add_run(CaseEstimate& estimate, const TimeCase& task, const GridSpec& grid,
             double point_steps) {
  const bool moves = task.scales.moves;
  estimate.finest = grid;
  estimate.is_kerr = task.body.a != 0;
  estimate.point_steps += point_steps;
  estimate.core_seconds += point_steps / grid.ny / grid.ntheta *
                           step_seconds(grid, estimate.is_kerr) *
                           (moves ? moving_overhead : steady_overhead);
  ++estimate.runs;
  estimate.bytes = grid_bytes_per_point * grid.ny * grid.ntheta;
}

CaseEstimate estimate_of(const TimeCase& task, const std::vector<RunPlan>& plans) {
  CaseEstimate estimate;
  for (const RunPlan& plan : plans) {
    add_run(estimate, task, plan.grid, expected_point_steps(task, plan));
  }
  return estimate;
}

/// Adds the grid after `last` at its chance, if `budget` has room for it.
void allow_for_finer_grid(CaseEstimate& estimate, const TimeCase& task, const RunPlan& last,
                          double budget) {
  const double chance = task.problem->chance_of_finer_grid();
  const std::optional<RunPlan> next = chance > 0 ? possible_refinement(task, last) : std::nullopt;
  if (!next) return;
  const CaseEstimate further = estimate_of(task, {*next});
  if (estimate.point_steps + further.point_steps > budget) return;
  estimate.point_steps += chance * further.point_steps;
  estimate.core_seconds += chance * further.core_seconds;
}

void check_source(double r, int rows, const Grid& grid, const Parameters& parameters) {
  if (source_fits(grid, r, rows)) return;
  const int nodes = source_points(grid.order);
  if (grid.ntheta < nodes) {
    throw InputError(
        fmt::format("{} = {}: the source spans {} points in theta at order {}; at least "
                    "that many are needed",
                    parameters.place("solver.grid.ntheta"), grid.ntheta, nodes, grid.order));
  }
  const double inside = (grid.row_at(r) - grid.inner_rows) / (grid.ny - 1 - grid.inner_rows);
  const bool near_horizon = inside < 0.5 && grid.inner_rows == 0;
  const double needed =
      std::floor((rows / 2.0 - 1) / (near_horizon ? inside : 1 - inside)) + 2 + grid.inner_rows;
  throw InputError(fmt::format(
      "{} = {}: the source at r = {:g} does not fit on the grid, as it is too near {}; it needs "
      "ny >= {:.0f}, or a {} scri than {:g}",
      parameters.place("solver.grid.ny"), grid.ny, r, near_horizon ? "the horizon" : "scri", needed,
      near_horizon ? "smaller" : "larger", grid.scri));
}

void check_split(const GridSpec& grid, const Parameters& parameters) {
  const auto [ranks, split] = parameters.parallel;
  if (split.y > 0 ? fits(grid, split) : ranks == 0 || best_split(grid, ranks).y > 0) return;
  throw InputError(fmt::format(
      "{} = {}: the {} x {} grid is too small for this split; at order {} each rank needs {} x {} "
      "points, which allows up to {} ranks in y times {} in theta",
      parameters.place("parallel.ranks_per_case"),
      split.y > 0 ? fmt::format("[{}, {}]", split.y, split.theta) : std::to_string(ranks), grid.ny,
      grid.ntheta, grid.order, fewest_rows(grid.order), fewest_columns(grid.order),
      grid.ny / fewest_rows(grid.order), grid.ntheta / fewest_columns(grid.order)));
}

void check_length(const TimeCase& task, const Parameters& parameters) {
  const RunPlan plan = expected_runs(task).front();
  const double point_steps = plan.duration * point_steps_per_time(task.scales, plan.grid);
  if (point_steps <= endless_point_steps) return;
  throw InputError(fmt::format(
      "{}: a run to tau = {:.3g} on this grid takes {:.1e} point-steps, and at most {:g} are "
      "allowed; give a shorter final_time, or leave the grid out to have it chosen",
      parameters.place("solver.grid"), plan.duration, point_steps, endless_point_steps));
}

}  // namespace

CaseEstimate estimate_time_case(const TimeCase& task) {
  TimeCase unlimited = task;
  unlimited.solver.max_point_steps = std::numeric_limits<double>::infinity();
  const std::vector<RunPlan> plans = expected_runs(unlimited);
  CaseEstimate wanted = estimate_of(task, plans);
  const double budget = task.solver.max_point_steps;
  const bool affordable = task.solver.grid || wanted.point_steps <= budget;
  if (!plans.empty()) allow_for_finer_grid(wanted, task, plans.back(), budget);
  CaseEstimate estimate = affordable ? wanted : estimate_of(task, expected_runs(task));
  estimate.core_seconds_for_tolerance = wanted.core_seconds;
  estimate.point_steps_for_tolerance = wanted.point_steps;
  return estimate;
}

CaseEstimate estimate_rest_of_case(const TimeCase& task, const CaseState& state) {
  const RunPlan& current = state.plan;
  const double done = static_cast<double>(state.step) * current.grid.ny * current.grid.ntheta +
                      static_cast<double>(state.parts.point_steps);
  CaseEstimate rest;
  add_run(rest, task, current.grid,
          std::max(expected_point_steps(task, current) - done,
                   task.fixed_duration(current) ? 0 : unsettled_share * done));
  RunPlan last = current;
  for (const RunPlan& plan : expected_runs_after(task, state.finished, current)) {
    add_run(rest, task, plan.grid, expected_point_steps(task, plan));
    last = plan;
  }
  allow_for_finer_grid(rest, task, last, task.solver.max_point_steps - state.point_steps());
  return rest;
}

CaseEstimate estimate_rest_of_case(const TimeCase& task, const CaseFiles& files) {
  const std::optional<StoredState> stored = peek_at_checkpoint(files);
  const std::optional<CaseState> state =
      stored ? stored_state(task, files.name, *stored) : std::nullopt;
  const CaseEstimate whole = estimate_time_case(task);
  if (!state) return whole;
  CaseEstimate rest = estimate_rest_of_case(task, *state);
  rest.core_seconds_for_tolerance =
      rest.core_seconds + (whole.core_seconds_for_tolerance - whole.core_seconds);
  rest.point_steps_for_tolerance =
      rest.point_steps + (whole.point_steps_for_tolerance - whole.point_steps);
  return rest;
}

void check_time_case(const TimeCase& task, const Parameters& parameters) {
  if (!task.problem->radiates()) return;
  task.problem->check(parameters);
  if (!task.solver.grid) return;
  GridSpec spec = *task.solver.grid;
  spec.inner_rows = task.scales.inner_rows;
  if (spec.ny < 2 * spec.inner_rows) {
    throw InputError(fmt::format(
        "{} = {}: on this path {} rows lie inside the horizon; it needs ny >= {}",
        parameters.place("solver.grid.ny"), spec.ny, spec.inner_rows, 2 * spec.inner_rows));
  }
  const Grid grid(spec, task.body.a);
  for (const double r : radii_to_fit(task.scales)) {
    check_source(r, source_rows(task.scales, grid.order), grid, parameters);
  }
  check_split(grid, parameters);
  check_length(task, parameters);
}

}  // namespace gyroflux
