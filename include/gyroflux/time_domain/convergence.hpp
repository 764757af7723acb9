#pragma once

#include <span>
#include <vector>

#include "gyroflux/request/parameters.hpp"
#include "gyroflux/results/case_result.hpp"

namespace gyroflux {

/// The settings of each level of a resolution study. The coarsest has the file's grid or, without
/// one, a grid on which every case is roughly right. Throws InputError if a study makes no sense.
std::vector<SolverSettings> convergence_ladder(const Parameters& parameters);

/// What one level and those below it say of the flux at infinity, or of the energy of a passage.
/// Changes and errors are relative.
struct LevelAnalysis {
  double change = missing;       ///< from the level below
  double psi4_change = missing;  ///< of a passage
  double observed_order = missing;
  double extrapolated = missing;
  double extrapolated_error = missing;
  bool round_off = false;  ///< it has taken over, so neither order nor extrapolation means anything
};

/// One entry for each level, from the coarsest. A level without a flux breaks the sequence.
std::vector<LevelAnalysis> analyse_convergence(std::span<const CaseResult> levels);

}  // namespace gyroflux
