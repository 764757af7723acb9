#pragma once

#include <cstdint>
#include <optional>

#include "gyroflux/time_domain/samples.hpp"
#include "gyroflux/time_domain/schedule.hpp"

namespace gyroflux {

/// Says when a run is over. Its decisions depend on the samples and the step alone, so they are the
/// same on any split and after any resumption.
class StopRule {
 public:
  /// With `fixed_duration` the run ends on its last step and no earlier, unless it diverges.
  /// With a `fitter` it also ends once the fit has settled.
  StopRule(const Scales& scales, const RunPlan& plan, const Schedule& schedule, bool fixed_duration,
           SampleReader reader, SampleFitter fitter = {});

  /// The first step after `step` at which look() is due.
  std::int64_t next_look(std::int64_t step) const;

  struct Look {
    RunRecord record;           ///< of the run, if it were to end here
    std::optional<RunEnd> end;  ///< nothing if it goes on
  };
  Look look(std::int64_t step, const Samples& samples, bool field_is_finite) const;

 private:
  bool is_growing(const RunRecord& now, double tau, const Samples& samples) const;
  bool has_settled(const RunRecord& now, double tau) const;
  bool end_by_fit(RunRecord& now, const Samples& samples) const;

  RunPlan plan_;
  Schedule schedule_;
  bool fixed_duration_;
  SampleReader reader_;
  SampleFitter fitter_;
  double expected_time_;
  double echoes_end_;  ///< by when the turn-on has crossed the grid and come back
};

}  // namespace gyroflux
