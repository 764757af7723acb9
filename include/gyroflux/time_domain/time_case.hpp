#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gyroflux/input/parameters.hpp"
#include "gyroflux/results/case_result.hpp"

namespace gyroflux {

struct TimeCase {
  CircularOrbit orbit;
  Locator locator = Locator::Radius;  ///< what the spin derivative holds fixed
  int m = 0;
  SolverSettings solver;
};

/// Where a case keeps its files. Their folders exist.
struct CaseFiles {
  std::filesystem::path checkpoint;  ///< the one before it has ".previous" appended
  std::filesystem::path waveform;
  std::filesystem::path snapshots;         ///< a folder, made on first use
  const Parameters* parameters = nullptr;  ///< for the output settings and the provenance
};

struct CaseEstimate {
  GridSpec finest;
  double point_steps = 0;
  double core_seconds = 0;
  /// What the tolerance would take with no budget. Above core_seconds, the case will fall short.
  double core_seconds_for_tolerance = 0;
  double bytes = 0;  ///< over all ranks of the case
};

/// The expected cost. It needs no MPI and takes microseconds.
CaseEstimate estimate_time_case(const TimeCase& task);

/// Throws InputError if the source does not fit on a fixed grid, or that grid is too small for the
/// ranks that the user asked for.
void check_time_case(const TimeCase& task, const Parameters& parameters);

/// The group size, at most `ranks`, that the performance model expects to finish soonest.
int choose_group_size(const std::vector<CaseEstimate>& cases, int ranks);

/// Called on every rank of the group together, every few milliseconds, with the share of the case
/// that is thought to be done. It must return the same on all of them: true to checkpoint and stop.
using StopPoll = std::function<bool(double fraction_done)>;

/// Runs the case on `group`, from its checkpoint if there is one, and writes its waveform. Ranks
/// that the grid has no room for sit out. Returns nothing if it was stopped. The result is valid on
/// rank zero of the group. A diverging field is a Failed result; an I/O error is thrown. The caller
/// removes the checkpoints once the result is safe.
std::optional<CaseResult> solve_time_case(const TimeCase& task, MPI_Comm group, RankSplit split,
                                          const std::optional<CaseFiles>& files,
                                          const StopPoll& should_stop);

}  // namespace gyroflux
