#pragma once

#include <optional>
#include <vector>

#include "gyroflux/time_domain/piece_control.hpp"
#include "gyroflux/time_domain/time_case.hpp"

// A case in pieces is not solved by one group. The farm hands out each run by itself, and after
// each round any group judges them all. Every run keeps its checkpoint until the case is stored, so
// a job resumes by asking for the same runs again.
namespace gyroflux {

/// Collective. It is not if it was begun whole, by an earlier release or for its snapshots.
bool goes_in_pieces(const TimeCase& task, MPI_Comm group, const CaseFiles& files);

/// Collective, as solve_time_case is.
std::optional<RunRecord> solve_piece(const TimeCase& task, const RunPlan& plan, MPI_Comm group,
                                     const Parameters& parameters, const CaseFiles& files,
                                     const ProgressPoll& should_stop);

struct Judgement {
  std::vector<PieceRun> wanted;
  CaseResult result;  ///< if none is wanted
};

/// `runs` are all that were wanted so far, in any order.
Judgement judge_pieces(const TimeCase& task, std::vector<RunRecord> runs, const GridNotice& notify);

}  // namespace gyroflux
