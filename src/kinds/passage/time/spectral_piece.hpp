#pragma once

#include <memory>

#include "gyroflux/paths/cuts.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

/// The first piece of an encounter, which is all of one that escapes. Far from the hole the waves
/// are slow, and a grid would spend nearly all its steps on a horizon where nothing happens.
/// The energy and angular momentum of each of its multipoles are those beyond the window. Its
/// `transient` is the least relative error that it claims, and it has `unmeasured` waves if its l
/// were cut short.
class SpectralPiece final : public SpectralProblem {
 public:
  /// Waves with a psi4 under `least_psi4` are wanted only to the absolute accuracy of that.
  SpectralPiece(std::shared_ptr<const Passage> passage, int m, const WaveWindow& window,
                std::optional<Cut> fall, double least_psi4)
      : passage_(std::move(passage)),
        m_(m),
        window_(window),
        fall_(fall),
        least_psi4_(least_psi4) {}

  double expected_point_steps(const RunPlan& plan) const override;
  std::optional<RunRecord> solve(const RunPlan& plan,
                                 const std::function<bool(double)>& should_stop) const override;

 private:
  int multipoles_of(const RunPlan& plan) const;

  std::shared_ptr<const Passage> passage_;
  int m_;
  WaveWindow window_;
  std::optional<Cut> fall_;
  double least_psi4_;
};

}  // namespace gyroflux
