#include "gyroflux/time_domain/piece_control.hpp"

#include <algorithm>

#include "gyroflux/time_domain/accuracy_control.hpp"

namespace gyroflux {
namespace {

/// Plans the runs of one piece after another, on one copy of the case.
class PiecePlanner {
 public:
  explicit PiecePlanner(const TimeCase& task) : whole_(*task.problem), own_(task) {}

  PieceRun first(int piece, double tolerance) {
    RunPlan plan{.grid = no_grid, .tolerance = tolerance};
    if (choose(piece)) plan = first_plan(own_, tolerance);
    return run_of(plan, piece, 0);
  }

  PieceRun finer(const RunPlan& last, int round) {
    RunPlan plan = last;
    ++plan.refinement;
    if (choose(last.piece)) plan = finer_plan(own_, last);
    return run_of(plan, last.piece, round);
  }

 private:
  /// Returns whether it has a grid.
  bool choose(int index) {
    piece_ = whole_.piece(index);
    if (piece_.evolved) own_.pose(piece_.evolved);
    return piece_.evolved != nullptr;
  }

  PieceRun run_of(RunPlan plan, int piece, int round) const {
    plan.piece = piece;
    plan.round = round;
    return {plan, piece_.evolved ? expected_point_steps(own_, plan)
                                 : piece_.spectral->expected_point_steps(plan)};
  }

  const Problem& whole_;
  TimeCase own_;
  Piece piece_;
};

double point_steps_of(const std::vector<PieceRun>& round) {
  double sum = 0;
  for (const PieceRun& run : round) sum += run.point_steps;
  return sum;
}

std::vector<PieceRun> first_round(const TimeCase& task) {
  PiecePlanner planner(task);
  for (const double tolerance : first_tolerances(task.solver)) {
    std::vector<PieceRun> round;
    for (int piece = 0; piece < task.problem->pieces(); ++piece) {
      round.push_back(planner.first(piece, tolerance));
      round.push_back(planner.finer(round.back().plan, 1));
    }
    if (point_steps_of(round) <= task.solver.max_point_steps) return round;
  }
  return {};
}

}  // namespace

std::vector<PieceRun> next_round(const TimeCase& task, std::span<const RunRecord> runs) {
  if (runs.empty()) return first_round(task);
  const int number = runs.back().plan.round + 1;
  if (number >= most_grids) return {};
  PiecePlanner planner(task);
  std::vector<PieceRun> round;
  for (const int piece : task.problem->pieces_to_refine(task, runs)) {
    const auto last = std::find_if(runs.rbegin(), runs.rend(),
                                   [&](const RunRecord& run) { return run.plan.piece == piece; });
    round.push_back(planner.finer(last->plan, number));
  }
  double left = task.solver.max_point_steps;
  for (const RunRecord& run : runs) left -= static_cast<double>(run.point_steps);
  if (point_steps_of(round) > left) round.clear();
  return round;
}

PieceRun finer_piece(const TimeCase& task, const RunPlan& last) {
  return PiecePlanner(task).finer(last, last.round + 1);
}

}  // namespace gyroflux
