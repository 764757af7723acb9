#include "gyroflux/time_domain/time_result.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gyroflux/time_domain/accuracy_control.hpp"

namespace gyroflux {
namespace {

std::string why_no_value(const TimeCase& task, std::span<const RunRecord> runs) {
  if (runs.empty()) {
    return fmt::format("even the coarsest run would exceed max_point_steps = {:g}; raise it{}",
                       task.solver.max_point_steps,
                       if_frequency_works(task, ", or use the frequency method"));
  }
  const RunRecord& last = *std::find_if(
      runs.rbegin(), runs.rend(), [](const RunRecord& run) { return run.end != RunEnd::Finished; });
  return fmt::format(
      "the field {} by tau = {:.0f} on {} x {} points: the horizon needs a larger ny or a smaller "
      "scri",
      last.end == RunEnd::NotFinite ? "stopped being finite" : "was growing without bound",
      last.final_time, last.plan.grid.ny, last.plan.grid.ntheta);
}

/// The finest run of the piece that takes the most points. Null if some piece has none.
const RunRecord* largest_run(std::span<const RunRecord> runs) {
  const auto points = [](const RunRecord* run) {
    return 1.0 * run->plan.grid.ny * run->plan.grid.ntheta;
  };
  const RunRecord* largest = nullptr;
  for (const FinestRuns& piece : finest_of_each_piece(runs)) {
    if (piece.fine == nullptr) return nullptr;
    if (largest == nullptr || points(piece.fine) > points(largest)) largest = piece.fine;
  }
  return largest;
}

}  // namespace

const char* if_frequency_works(const TimeCase& task, const char* advice) {
  return kind_of(task.path).frequency_range(task).is_ok() ? advice : "";
}

std::string why_ladder_ended(const TimeCase& task, std::span<const RunRecord> runs,
                             bool has_stalled) {
  if (has_stalled) return "finer grids no longer reduce the error";
  if (round_of(runs.back().plan) + 1 >= most_grids) {
    return fmt::format("a case tries at most {} grids, and all have been used", most_grids);
  }
  return fmt::format("a finer grid would exceed max_point_steps = {:g}",
                     task.solver.max_point_steps);
}

std::string coarse_grid_caution(const TimeCase& task) {
  if (!task.solver.grid) return "";
  const GridSpec& grid = *task.solver.grid;
  const GridSpec needed = resolving_grid(task.scales, 1e-3, grid.scri);
  if (grid.ny >= needed.ny && grid.ntheta >= needed.ntheta) return "";
  return fmt::format(
      "this grid is too coarse for the {} may be far off: at scri = {:g}, three digits take about "
      "{} x {} points at order {}",
      kind_of(task.path).traits().repeats ? "orbit and m, and the flux"
                                          : "path and m, and the waves",
      grid.scri, needed.ny, needed.ntheta, needed.order);
}

CaseResult time_result(const TimeCase& task, std::span<const RunRecord> runs) {
  const RunRecord* finest = largest_run(runs);
  CaseResult result;
  if (finest != nullptr || !task.problem->radiates()) {
    result = task.problem->result(task, runs);
  } else {
    result.judge({runs.empty() ? Status::NotConverged : Status::Failed, why_no_value(task, runs)});
  }
  result.point_steps = 0;
  for (const RunRecord& run : runs) result.point_steps += run.point_steps;
  if (finest != nullptr) {
    result.grid = finest->plan.grid;
    result.pieces = static_cast<int>(finest_of_each_piece(runs).size());
    result.final_time = finest->final_time;
  }
  return result;
}

}  // namespace gyroflux
