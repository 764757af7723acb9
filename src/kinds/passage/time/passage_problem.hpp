#pragma once

#include <map>
#include <memory>
#include <tuple>

#include "gyroflux/paths/cuts.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "measured_wave.hpp"
#include "missing_past.hpp"

namespace gyroflux {

/// One m of a path that does not repeat, or of one piece of it. Off the equator, -m is a second
/// part: +m on the path's mirror image.
class PassageProblem final : public Problem {
 public:
  PassageProblem(const Passage& passage, const Case& task);

  Scales scales() const override;
  bool radiates() const override { return !window_.is_empty(); }
  void check(const Parameters& parameters) const override;
  int parts() const override { return passage_->survey.leaves_equator && m_ > 0 ? 2 : 1; }
  std::optional<double> duration(const RunPlan& plan) const override;
  Schedule schedule(const RunPlan& plan, bool exact) const override;
  Source source(MPI_Comm comm, const RunPlan& plan, const Schedule& schedule) const override;
  SampleReader reader(const RunPlan& plan, const Schedule& schedule, int multipoles) const override;
  bool wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const override;
  int pieces() const override { return pieces_; }
  Piece piece(int index) const override;
  std::shared_ptr<const Problem> whole() const override;
  std::vector<int> pieces_to_refine(const TimeCase& task,
                                    std::span<const RunRecord> runs) const override;
  double chance_of_finer_grid() const override { return pieces_ == 1 ? 0.1 : 0.4; }
  CaseResult result(const TimeCase& task, std::span<const RunRecord> runs) const override;

  const Passage& passage() const { return *passage_; }
  const WaveWindow& window() const { return window_; }
  /// What the run with this plan lacks of the waves of the past, in the multipole of `mode`.
  WaveMode past_of(const WaveMode& mode, const RunPlan& plan) const;
  /// Whether there are two, and the coarse one has at least twice the error of the time step.
  bool is_measured(FinestRuns runs) const;
  /// The relative error of the waves that the pieces owe to where they start.
  double milestone_error() const;

 private:
  /// In u at scri, as whole samples.
  TimeSpan span_of(const RunPlan& plan) const;
  /// How long the waves of the piece are followed after its cut, and how they then fade.
  double tail_time(const RunPlan& plan) const;
  double taper_width(const RunPlan& plan) const;
  /// The u from which the piece sends out nothing more, or the end of the window.
  double quiet_time(const RunPlan& plan) const;
  std::int64_t steps_per_sample(const RunPlan& plan) const;
  /// Whether the first piece has the past for one more run.
  bool may_lead_in_longer(std::span<const RunRecord> runs) const;

  std::shared_ptr<const Passage> passage_;
  int m_;
  bool is_term_;
  WaveWindow window_;
  PathPiece piece_;
  int pieces_ = 0;
  /// By refinement, S and whether it is of -m. A case reads each of its runs several times.
  mutable std::map<std::tuple<int, double, bool>, MissingPast> pasts_;
};

}  // namespace gyroflux
