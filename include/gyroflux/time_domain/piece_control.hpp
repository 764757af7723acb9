#pragma once

#include <span>
#include <vector>

#include "gyroflux/time_domain/problem.hpp"

// Each piece of a case climbs a ladder of its own. Their runs come in rounds, and those of one
// round do not depend on each other. What comes next depends on the finished runs alone.
namespace gyroflux {

struct PieceRun {
  RunPlan plan;
  double point_steps = 0;  ///< that it should take
  double core_seconds = 0;
};

void for_each_field(PieceRun& run, auto&& field) {
  field("plan", run.plan);
  field("point_steps", run.point_steps);
  field("core_seconds", run.core_seconds);
}

/// The first two runs of every piece, or after those the next of each that carries the error. None
/// when the case is finished, or when the budget does not allow them. It leaves out core_seconds.
std::vector<PieceRun> next_round(const TimeCase& task, std::span<const RunRecord> runs);

/// The run that would follow `last` on its piece.
PieceRun finer_piece(const TimeCase& task, const RunPlan& last);

}  // namespace gyroflux
