#include "gyroflux/time_domain/piece_case.hpp"

#include <algorithm>
#include <utility>

#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/time_domain/case_state.hpp"
#include "gyroflux/time_domain/time_estimate.hpp"
#include "gyroflux/time_domain/time_result.hpp"

namespace gyroflux {
namespace {

bool is_first_rank(MPI_Comm group) {
  int rank = 0;
  MPI_Comm_rank(group, &rank);
  return rank == 0;
}

/// The first rank computes, and the others join in each of its polls.
std::optional<RunRecord> solve_spectrum(const SpectralProblem& problem, const RunPlan& plan,
                                        MPI_Comm group, const ProgressPoll& should_stop) {
  if (!is_first_rank(group)) {
    while (agreed(group, true)) {
      if (should_stop(0)) return std::nullopt;
    }
    return RunRecord();
  }
  const double started = MPI_Wtime();
  const double expected = problem.expected_point_steps(plan);
  std::optional<RunRecord> record = problem.solve(plan, [&](double point_steps) {
    agreed(group, true);
    return should_stop(std::min(0.9, point_steps / expected));
  });
  if (!record) return record;
  agreed(group, false);
  record->seconds = MPI_Wtime() - started;
  return record;
}

}  // namespace

bool goes_in_pieces(const TimeCase& task, MPI_Comm group, const CaseFiles& files) {
  const auto is_begun = [&] {
    return !files.folder.empty() && peek_at_state(task, files, files.name, OnReadError::Throw);
  };
  return agreed(group, is_first_rank(group) && task.problem->pieces() > 0 && !is_begun());
}

std::optional<RunRecord> solve_piece(const TimeCase& task, const RunPlan& plan, MPI_Comm group,
                                     const Parameters& parameters, const CaseFiles& files,
                                     const ProgressPoll& should_stop) {
  const Piece piece = task.problem->piece(plan.piece);
  const CaseFiles own_files = files.of_piece(plan.piece, plan.refinement);
  CaseState state = fresh_state(task, piece_run_name(own_files, piece, plan));
  const bool has_folder = !files.folder.empty();
  std::optional<CaseState> stored;
  if (has_folder && is_first_rank(group))
    stored = peek_at_state(task, own_files, state.name, OnReadError::Throw);
  if (agreed(group, stored && !stored->finished.empty())) {
    RunRecord record = stored ? std::move(stored->finished.front()) : RunRecord();
    record.plan.round = plan.round;
    return record;
  }

  std::optional<RunRecord> record;
  if (piece.evolved) {
    TimeCase own = task;
    own.pose(piece.evolved);
    record = solve_one_run(own, plan, state.name, group, parameters, own_files, should_stop);
  } else {
    record = solve_spectrum(*piece.spectral, plan, group, should_stop);
  }
  if (!record) return record;
  record->plan.round = plan.round;
  if (has_folder && is_first_rank(group)) {
    state.finished = {*record};
    write_checkpoint(MPI_COMM_SELF, own_files, parameters, packed_state(state), no_grid, {});
  }
  return record;
}

Judgement judge_pieces(const TimeCase& task, std::vector<RunRecord> runs,
                       const GridNotice& notify) {
  const double started = MPI_Wtime();
  std::ranges::sort(runs, {},
                    [](const RunRecord& run) { return std::pair(run.plan.round, run.plan.piece); });
  Judgement judgement{next_round(task, runs), {}};
  double seconds = 0;
  for (PieceRun& run : judgement.wanted) seconds += run.core_seconds = core_seconds_of(task, run);
  if (judgement.wanted.empty()) {
    judgement.result = time_result(task, runs);
    judgement.result.seconds = MPI_Wtime() - started;
    for (const RunRecord& run : runs) judgement.result.seconds += run.seconds;
  } else if (!runs.empty() && seconds >= shortest_noticed_seconds) {
    const RunPlan plan = std::ranges::max(judgement.wanted, {}, &PieceRun::core_seconds).plan;
    notify({plan.refinement + 1, plan.grid, time_result(task, runs).flux().error, seconds,
            judgement.wanted.size()});
  }
  return judgement;
}

}  // namespace gyroflux
