#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <map>
#include <queue>

#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/evolution/rank_split.hpp"
#include "gyroflux/input/input_error.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/time_case.hpp"

namespace gyroflux {
namespace {

/// Three copies of psi and Pi, and one more while a checkpoint is written.
constexpr double bytes_per_point = 132;

double seconds_per_point_step(const GridSpec& grid, int ranks) {
  return step_seconds(grid, widest_split(grid, ranks)) / grid.ny / grid.ntheta;
}

CaseEstimate budgeted_estimate(const TimeCase& task) {
  CaseEstimate estimate;
  for (const RunPlan& plan : expected_runs(task)) {
    estimate.finest = plan.grid;
    const double point_steps = expected_point_steps(task, plan);
    estimate.point_steps += point_steps;
    estimate.core_seconds += point_steps * seconds_per_point_step(plan.grid, 1);
    estimate.bytes = bytes_per_point * plan.grid.ny * plan.grid.ntheta;
  }
  return estimate;
}

void check_source(const TimeCase& task, const Grid& grid, const Parameters& parameters) {
  if (source_fits(grid, task.orbit.r)) return;
  const int nodes = source_block(grid, task.orbit.r).rows;
  if (grid.ntheta < nodes) {
    throw InputError(
        fmt::format("{} = {}: the source spans {} points in theta at order {}; at least "
                    "that many are needed",
                    parameters.place("solver.grid.ntheta"), grid.ntheta, nodes, grid.order));
  }
  const double inside = grid.row_at(task.orbit.r) / (grid.ny - 1);
  const bool near_horizon = inside < 0.5;
  const double needed = std::floor((nodes / 2.0 - 1) / std::min(inside, 1 - inside)) + 2;
  throw InputError(fmt::format(
      "{} = {}: the source at r = {:g} does not fit on the grid, as it is too near {}; it needs "
      "ny >= {:.0f}, or a {} scri than {:g}",
      parameters.place("solver.grid.ny"), grid.ny, task.orbit.r,
      near_horizon ? "the horizon" : "scri", needed, near_horizon ? "smaller" : "larger",
      grid.scri));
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

/// The predicted wall time when groups of `group_size` ranks take the cases, longest first.
double campaign_seconds(const std::vector<CaseEstimate>& cases, int ranks, int group_size) {
  std::map<std::array<int, 3>, double> rates;
  std::vector<double> durations;
  for (const CaseEstimate& estimate : cases) {
    const GridSpec& grid = estimate.finest;
    if (grid.ny == 0) continue;
    const auto [rate, is_new] = rates.try_emplace({grid.ny, grid.ntheta, grid.order});
    if (is_new) rate->second = seconds_per_point_step(grid, group_size);
    durations.push_back(estimate.point_steps * rate->second);
  }
  std::ranges::sort(durations, std::greater());
  std::priority_queue free_at(std::greater<>(), std::vector<double>(ranks / group_size));
  double end = 0;
  for (const double duration : durations) {
    const double finish = free_at.top() + duration;
    free_at.pop();
    free_at.push(finish);
    end = std::max(end, finish);
  }
  return end;
}

}  // namespace

CaseEstimate estimate_time_case(const TimeCase& task) {
  TimeCase unlimited = task;
  unlimited.solver.max_point_steps = std::numeric_limits<double>::infinity();
  const CaseEstimate wanted = budgeted_estimate(unlimited);
  const bool affordable = task.solver.grid || wanted.point_steps <= task.solver.max_point_steps;
  CaseEstimate estimate = affordable ? wanted : budgeted_estimate(task);
  estimate.core_seconds_for_tolerance = wanted.core_seconds;
  return estimate;
}

void check_time_case(const TimeCase& task, const Parameters& parameters) {
  if (!task.solver.grid) return;
  check_source(task, Grid(*task.solver.grid, task.orbit.a), parameters);
  check_split(*task.solver.grid, parameters);
}

int choose_group_size(const std::vector<CaseEstimate>& cases, int ranks) {
  int best = 1;
  double shortest = campaign_seconds(cases, ranks, 1);
  // Only the largest size for each number of groups is worth a look.
  for (int groups = ranks / 2; groups >= 1; groups = ranks / (ranks / groups + 1)) {
    const double seconds = campaign_seconds(cases, ranks, ranks / groups);
    // Messages may cost more than the model thinks, so a larger group must win clearly.
    if (seconds < 0.95 * shortest) {
      best = ranks / groups;
      shortest = seconds;
    }
  }
  return best;
}

}  // namespace gyroflux
