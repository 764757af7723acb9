#pragma once

#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/time_domain/case_state.hpp"
#include "gyroflux/time_domain/piece_control.hpp"

// What can be said of a case before it runs. None of this needs MPI.
namespace gyroflux {

struct CaseEstimate {
  GridSpec finest;
  bool is_kerr = false;
  int runs = 0;
  double point_steps = 0;
  double core_seconds = 0;
  /// What the tolerance would take with no budget. Above core_seconds, the case will fall short.
  double core_seconds_for_tolerance = 0;
  double point_steps_for_tolerance = 0;
  double bytes = 0;                    ///< over all ranks of the case
  std::vector<CaseEstimate> pieces{};  ///< the runs that different groups can take at once

  bool is_over_budget() const { return point_steps_for_tolerance > point_steps; }
};

/// The expected cost, with a finer grid at its chance. It takes microseconds, once the kernel has
/// been timed.
CaseEstimate estimate_time_case(const TimeCase& task);

double core_seconds_of(const TimeCase& task, const PieceRun& run);

/// The cost of what is left of a case that is under way, within its budget.
CaseEstimate estimate_rest_of_case(const TimeCase& task, const CaseState& state);

/// The same for what is left after the case's checkpoint, if it has one.
CaseEstimate estimate_rest_of_case(const TimeCase& task, const CaseFiles& files);

/// Throws InputError if the source does not fit on a fixed grid, if that grid is too small for the
/// ranks that the user asked for, or if a run on it would never end.
void check_time_case(const TimeCase& task, const Parameters& parameters);

}  // namespace gyroflux
