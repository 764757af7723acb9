#pragma once

#include <optional>
#include <span>

#include "gyroflux/time_domain/problem.hpp"

// A time-domain case is a sequence of runs: a ladder of grids, climbed until two of them agree, and
// then the neighbours in sigma. What comes next depends on the finished runs alone.
namespace gyroflux {

inline constexpr int most_grids = 10;

/// From the user's up. The first grids are for the tightest of these that the budget allows.
std::vector<double> first_tolerances(const SolverSettings& solver);

RunPlan first_plan(const TimeCase& task, double tolerance);
RunPlan finer_plan(const TimeCase& task, const RunPlan& plan);

/// The runs that the case will need if nothing has to be refined. Empty if the budget allows none.
std::vector<RunPlan> expected_runs(const TimeCase& task);

/// The same for those that follow the run in progress.
std::vector<RunPlan> expected_runs_after(const TimeCase& task, std::span<const RunRecord> runs,
                                         const RunPlan& current);

double expected_point_steps(const TimeCase& task, const RunPlan& plan);

/// The grid that would follow `last`, unless the case has a fixed one.
std::optional<RunPlan> possible_refinement(const TimeCase& task, const RunPlan& last);

/// Nothing when the case is finished.
std::optional<RunPlan> next_run(const TimeCase& task, std::span<const RunRecord> runs);

/// The paths of the spin derivative; empty if none is wanted or if they do not exist.
std::vector<SpinNeighbour> spin_neighbours(const TimeCase& task);

/// The last two runs of the path itself, or of one piece, that gave a value; null where there is
/// none.
struct FinestRuns {
  const RunRecord* fine = nullptr;
  const RunRecord* coarse = nullptr;
};

FinestRuns finest_runs(std::span<const RunRecord> runs, int piece = -1);

/// Those of each piece, or of the path alone if its runs were whole.
std::vector<FinestRuns> finest_of_each_piece(std::span<const RunRecord> runs);

}  // namespace gyroflux
