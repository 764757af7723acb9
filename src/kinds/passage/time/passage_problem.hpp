#pragma once

#include <map>
#include <tuple>

#include "gyroflux/paths/window.hpp"
#include "gyroflux/time_domain/problem.hpp"
#include "measured_wave.hpp"
#include "missing_past.hpp"

namespace gyroflux {

/// One m of a path that does not repeat. Off the equator, -m is a second part: +m on the path's
/// mirror image.
class PassageProblem final : public Problem {
 public:
  PassageProblem(const Passage& passage, int m, double tolerance)
      : passage_(passage), m_(m), window_(wave_window(passage, m, tolerance)) {}

  Scales scales() const override;
  bool radiates() const override { return !window_.is_empty(); }
  void check(const Parameters& parameters) const override;
  int parts() const override { return passage_.survey.leaves_equator && m_ > 0 ? 2 : 1; }
  std::optional<double> duration(const RunPlan& plan) const override;
  Schedule schedule(const RunPlan& plan, bool exact) const override;
  Source source(MPI_Comm comm, const RunPlan& plan, const Schedule& schedule) const override;
  SampleReader reader(const RunPlan& plan, const Schedule& schedule, int multipoles) const override;
  bool wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const override;
  double chance_of_finer_grid() const override { return 0.4; }
  CaseResult result(const TimeCase& task, std::span<const RunRecord> runs) const override;

  const Passage& passage() const { return passage_; }
  const WaveWindow& window() const { return window_; }
  /// A multipole of the run with this plan, with the waves of the past that the run lacks.
  CompletedWave completed(const WaveMode& mode, const RunPlan& plan) const;

 private:
  /// In u at scri, as whole samples.
  TimeSpan span_of(const RunPlan& plan) const;

  Passage passage_;
  int m_;
  WaveWindow window_;
  /// By refinement, S and whether it is of -m. A case reads each of its runs several times.
  mutable std::map<std::tuple<int, double, bool>, MissingPast> pasts_;
};

}  // namespace gyroflux
