#pragma once

#include <mpi.h>

#include <functional>
#include <optional>

#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

/// Called on every rank of the group together, every few milliseconds, with the share of the case
/// that is thought to be done, which falls when a further grid begins. It must return the same on
/// all of them: true to checkpoint and stop.
using ProgressPoll = std::function<bool(double fraction_done)>;

/// A grid beyond the first two, which were not accurate enough.
struct FurtherGrid {
  int number = 0;  ///< from 1
  GridSpec grid;
  double error = 0;        ///< that the grids before it left
  double seconds = 0;      ///< that it should take
  std::size_t pieces = 0;  ///< that are refined, of which this is the costliest
};

/// A catalog of quick cases would fill its log with notices.
inline constexpr double shortest_noticed_seconds = 2;

/// Called on rank zero of the group as one begins.
using GridNotice = std::function<void(const FurtherGrid&)>;

/// Runs the case on `group`, from its checkpoint if there is one, and writes its waveform. With no
/// output.directory `files` is not used; otherwise their folders exist. Ranks that the grid has no
/// room for sit out. Returns nothing if it was stopped. The result is valid on rank zero of the
/// group. A diverging field is a Failed result; an I/O error is thrown. The caller removes the
/// checkpoints once the result is safe.
std::optional<CaseResult> solve_time_case(const TimeCase& task, MPI_Comm group,
                                          const Parameters& parameters, const CaseFiles& files,
                                          const ProgressPoll& should_stop,
                                          const GridNotice& notify);

/// The same for one run alone, whose checkpoints have a state of this name.
std::optional<RunRecord> solve_one_run(const TimeCase& task, const RunPlan& plan,
                                       const std::string& name, MPI_Comm group,
                                       const Parameters& parameters, const CaseFiles& files,
                                       const ProgressPoll& should_stop);

}  // namespace gyroflux
