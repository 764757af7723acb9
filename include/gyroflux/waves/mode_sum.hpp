#pragma once

#include <span>

#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// The sum of exactly these modes: fluxes, derivatives and errors, with no multipoles. What is
/// missing in one mode is missing in the sum, and the first shortfall is passed on.
ModeFlux sum_modes(std::span<const ModeFlux> modes);

/// What the tolerance on the horizon flux is measured against.
enum class HorizonScale { Itself, LargerFlux };

struct ModeSumGoal {
  double tolerance = 0;
  int highest_m = 0;  ///< the end of the solver's range
  HorizonScale horizon_scale = HorizonScale::Itself;
};

struct ModeSum {
  /// The sum so far. Each error is relative to its own flux and includes the estimated remainder,
  /// which is infinite until the modes decay. `shortfall` is empty only if the goal is met.
  ModeFlux total;
  /// How many more m to compute, slightly under the prediction. Zero when more would not help:
  /// either the goal is met, or `total.shortfall` says why it cannot be.
  int further = 0;
};

/// The state of the sum over all m, given the modes m = 1, 2, ... in order; there may be none yet.
/// A faint mode that missed its own tolerance counts only through its error.
/// A dip of the modes is foreseen only if they carry their `decay`.
/// Where the modes have no error estimates, the goal applies to the remainder alone.
ModeSum sum_all_modes(std::span<const ModeFlux> modes, const ModeSumGoal& goal);

}  // namespace gyroflux
