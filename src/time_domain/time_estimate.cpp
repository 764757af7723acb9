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
  // The work on a spectrum is counted in the point-steps of a small grid.
  const GridSpec timed = grid.ny > 0 ? grid : GridSpec{160, 32, automatic_order, 10};
  estimate.is_kerr = task.body.a != 0;
  estimate.point_steps += point_steps;
  estimate.core_seconds += point_steps / timed.ny / timed.ntheta *
                           step_seconds(timed, estimate.is_kerr) *
                           (task.scales.moves ? moving_overhead : steady_overhead);
  ++estimate.runs;
  const double bytes = grid_bytes_per_point * grid.ny * grid.ntheta;
  if (grid.ny < 0 || bytes < estimate.bytes) return;
  estimate.finest = grid;
  estimate.bytes = bytes;
}

CaseEstimate estimate_of(const TimeCase& task, const std::vector<PieceRun>& round) {
  CaseEstimate estimate;
  for (const PieceRun& run : round) {
    add_run(estimate, task, run.plan.grid, run.point_steps);
    add_run(estimate.pieces.emplace_back(), task, run.plan.grid, run.point_steps);
  }
  return estimate;
}

CaseEstimate estimate_of(const TimeCase& task, const std::vector<RunPlan>& plans) {
  CaseEstimate estimate;
  for (const RunPlan& plan : plans) {
    add_run(estimate, task, plan.grid, expected_point_steps(task, plan));
  }
  return estimate;
}

void add_chance(CaseEstimate& estimate, const CaseEstimate& further, double chance, double budget) {
  if (estimate.point_steps + further.point_steps > budget) return;
  estimate.point_steps += chance * further.point_steps;
  estimate.core_seconds += chance * further.core_seconds;
}

/// Adds the grid after `last` at its chance, if `budget` has room for it.
void allow_for_finer_grid(CaseEstimate& estimate, const TimeCase& task, const RunPlan& last,
                          double budget) {
  const double chance = task.problem->chance_of_finer_grid();
  const std::optional<RunPlan> next = chance > 0 ? possible_refinement(task, last) : std::nullopt;
  if (next) add_chance(estimate, estimate_of(task, std::vector{*next}), chance, budget);
}

/// The runs that the case begins with, and further ones at their chance if they fit in `budget`.
CaseEstimate first_estimate(const TimeCase& task, double budget) {
  if (task.problem->pieces() == 0) {
    const std::vector<RunPlan> plans = expected_runs(task);
    CaseEstimate estimate = estimate_of(task, plans);
    if (!plans.empty()) allow_for_finer_grid(estimate, task, plans.back(), budget);
    return estimate;
  }
  const std::vector<PieceRun> round = next_round(task, {});
  CaseEstimate estimate = estimate_of(task, round);
  if (round.empty()) return estimate;
  // That of a plunge is the last, and is the one most often refined.
  add_chance(estimate, estimate_of(task, std::vector{finer_piece(task, round.back().plan)}),
             task.problem->chance_of_finer_grid(), budget);
  return estimate;
}

/// Takes out what the checkpoints of the first round hold.
CaseEstimate rest_of_pieces(const TimeCase& task, const CaseFiles& files, CaseEstimate rest) {
  if (task.problem->pieces() == 0) return rest;
  for (PieceRun run : next_round(task, {})) {
    const CaseFiles own = files.of_piece(run.plan.piece, run.plan.refinement);
    const std::optional<CaseState> state =
        peek_at_state(task, own, piece_run_name(own, task.problem->piece(run.plan.piece), run.plan),
                      OnReadError::PassOver);
    if (!state) continue;
    if (state->finished.empty()) run.point_steps = std::min(run.point_steps, state->point_steps());
    rest.point_steps = std::max(0.0, rest.point_steps - run.point_steps);
    rest.core_seconds = std::max(0.0, rest.core_seconds - core_seconds_of(task, run));
  }
  return rest;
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
  const double budget = task.solver.max_point_steps;
  const CaseEstimate wanted = first_estimate(unlimited, budget);
  const bool affordable = task.solver.grid || wanted.point_steps <= budget;
  CaseEstimate estimate = affordable ? wanted : first_estimate(task, 0);
  estimate.core_seconds_for_tolerance = wanted.core_seconds;
  estimate.point_steps_for_tolerance = wanted.point_steps;
  return estimate;
}

double core_seconds_of(const TimeCase& task, const PieceRun& run) {
  return estimate_of(task, std::vector{run}).core_seconds;
}

CaseEstimate estimate_rest_of_case(const TimeCase& task, const CaseState& state) {
  const RunPlan& current = state.plan;
  const double done = static_cast<double>(state.step) * current.grid.ny * current.grid.ntheta +
                      static_cast<double>(state.parts.point_steps);
  CaseEstimate rest;
  add_run(rest, task, current.grid,
          std::max(expected_point_steps(task, current) - done,
                   task.fixed_duration(current) ? 0 : unsettled_share * done));
  if (current.piece >= 0) return rest;
  RunPlan last = current;
  for (const RunPlan& plan : expected_runs_after(task, state.finished, current)) {
    add_run(rest, task, plan.grid, expected_point_steps(task, plan));
    last = plan;
  }
  allow_for_finer_grid(rest, task, last, task.solver.max_point_steps - state.point_steps());
  return rest;
}

CaseEstimate estimate_rest_of_case(const TimeCase& task, const CaseFiles& files) {
  const std::optional<CaseState> state =
      peek_at_state(task, files, files.name, OnReadError::PassOver);
  const CaseEstimate whole = estimate_time_case(task);
  CaseEstimate rest =
      state ? estimate_rest_of_case(task.whole(), *state) : rest_of_pieces(task, files, whole);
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
