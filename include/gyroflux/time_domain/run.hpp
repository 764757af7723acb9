#pragma once

#include <cstdint>
#include <optional>

#include "gyroflux/storage/field_files.hpp"
#include "gyroflux/time_domain/observer.hpp"
#include "gyroflux/time_domain/stop_rule.hpp"

namespace gyroflux {

/// One evolution of one m-mode on one grid: a source, an observer and a rule for stopping. It knows
/// nothing of orbits. Whatever changes it or reads from other ranks is collective.
class Run {
 public:
  /// It evolves psi exp(i scales.frequency tau), and `source` is in that frame.
  Run(MPI_Comm comm, const Scales& scales, const Grid& grid, RankSplit split,
      const Schedule& schedule, Source source, StopRule rule);

  /// Takes at most `steps` steps, and at least one. Returns the record of the run once it is over.
  std::optional<RunRecord> advance(std::int64_t steps);

  std::int64_t step() const { return step_; }
  double tau() const { return schedule_.time_at(step_); }
  const Evolver& evolver() const { return evolver_; }
  const Observer& observer() const { return observer_; }

  /// psi and Pi, and psi4 at scri, with the turning of the frame taken out.
  BlockField field() const;
  Waveform waveform() const;

  void restore(std::int64_t step, const BlockField& field, Samples samples);

 private:
  MPI_Comm comm_;
  Grid grid_;
  Schedule schedule_;
  double frame_frequency_;
  Evolver evolver_;
  Source source_;
  Observer observer_;
  StopRule rule_;
  std::int64_t step_ = 0;
};

}  // namespace gyroflux
