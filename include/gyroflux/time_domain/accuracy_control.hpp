#pragma once

#include <optional>
#include <span>

#include "gyroflux/orbit/spin_stencil.hpp"
#include "gyroflux/time_domain/run_record.hpp"
#include "gyroflux/time_domain/time_case.hpp"

// A time-domain case is a sequence of runs: a ladder of grids, climbed until two rungs agree, and
// then the neighbours in sigma. What comes next depends on the finished runs alone.
namespace gyroflux {

/// The runs that the case will need if nothing has to be refined. Empty if the budget allows none.
std::vector<RunPlan> expected_runs(const TimeCase& task);

double expected_point_steps(const TimeCase& task, const RunPlan& plan);

/// Nothing when the case is finished.
std::optional<RunPlan> next_run(const TimeCase& task, std::span<const RunRecord> runs);

/// The orbits of the spin derivative; empty if none is wanted or if they do not exist.
std::vector<SpinNode> spin_nodes(const TimeCase& task);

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
};

Assessment assess(std::span<const RunRecord> runs);

/// Whether the last two refinements have failed to reduce an error that was already small.
bool has_stalled(std::span<const RunRecord> runs);

}  // namespace gyroflux
