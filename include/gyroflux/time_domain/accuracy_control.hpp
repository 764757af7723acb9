#pragma once

#include <optional>
#include <span>

#include "gyroflux/time_domain/problem.hpp"

// A time-domain case is a sequence of runs: a ladder of grids, climbed until two of them agree, and
// then the neighbours in sigma. What comes next depends on the finished runs alone.
namespace gyroflux {

inline constexpr int most_grids = 10;

/// The runs that the case will need if nothing has to be refined. Empty if the budget allows none.
std::vector<RunPlan> expected_runs(const TimeCase& task);

/// The same for those that follow the run in progress.
std::vector<RunPlan> expected_runs_after(const TimeCase& task, std::span<const RunRecord> runs,
                                         const RunPlan& current);

double expected_point_steps(const TimeCase& task, const RunPlan& plan);

/// Nothing when the case is finished.
std::optional<RunPlan> next_run(const TimeCase& task, std::span<const RunRecord> runs);

/// The paths of the spin derivative; empty if none is wanted or if they do not exist.
std::vector<SpinNeighbour> spin_neighbours(const TimeCase& task);

/// The finest run of the orbit itself that gave a value, and how far its amplitudes may be off.
struct Assessment {
  const RunRecord* run = nullptr;
  bool compared = false;  ///< with a coarser run; otherwise only the transient is known
  double scri_uncertainty = missing;
  double horizon_uncertainty = missing;

  bool meets(double tolerance) const {
    return run != nullptr &&
           within_tolerance(*run, scri_uncertainty, horizon_uncertainty, tolerance);
  }
  /// By every check that the runs allow.
  bool has_two_digits() const;
};

Assessment assess(std::span<const RunRecord> runs);

/// Whether the last two refinements have failed to reduce an error that was already small.
bool has_stalled(std::span<const RunRecord> runs);

}  // namespace gyroflux
