#pragma once

#include <cstdint>
#include <optional>

#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/time_domain/orbit_run.hpp"
#include "gyroflux/time_domain/run_record.hpp"

namespace gyroflux {

/// Watches a run's signal and says when the run is over. Its decisions depend on the samples and
/// the step alone, so they are the same on any split and after any resumption.
class RunMonitor {
 public:
  /// With `fixed_duration` the run ends on its last step and no earlier, unless it diverges.
  /// Collective.
  RunMonitor(const OrbitRun& run, const CircularOrbit& orbit, int m, const RunPlan& plan,
             bool fixed_duration);

  /// How many steps may pass before verdict() has to be asked.
  std::int64_t steps_to_next_look() const;

  /// The record of the run, once it is over. Collective.
  std::optional<RunRecord> verdict() const;

 private:
  Channel at_scri(double age) const;
  Channel at_horizon(double age) const;
  bool is_growing(const RunRecord& now) const;
  bool has_settled(const RunRecord& now) const;

  const OrbitRun& run_;
  RunPlan plan_;
  bool fixed_duration_;
  double expected_time_;
  double echoes_end_;  ///< by when the turn-on has crossed the grid and come back
  std::int64_t steps_between_looks_;
  std::vector<Spheroidal> horizon_modes_;  ///< scaled to give the horizon channel's amplitudes
};

}  // namespace gyroflux
