#pragma once

#include <memory>
#include <span>

#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

/// Of the two channels' powers, and relative to them.
struct FluxErrors {
  double scri = missing;
  double horizon = missing;
};

/// An orbit, whose waves settle to a flux.
class SteadyProblem : public Problem {
 public:
  bool wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const final;
  CaseResult result(const TimeCase& task, std::span<const RunRecord> runs) const final;

  /// What a run's waves amount to, with the errors that `errors` imply, and no status.
  virtual CaseResult rates(const RunRecord& run, double tolerance, FluxErrors errors) const = 0;
};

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
