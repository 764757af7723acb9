#pragma once

#include <vector>

#include "gyroflux/campaign/farm_link.hpp"

namespace gyroflux {

/// What every rank needs to compute any case.
struct FarmJob {
  const Parameters& parameters;
  std::vector<SolverSettings> study_rungs;  ///< empty for an ordinary run
  std::vector<Path> paths;                  ///< one for each of parameters.orbits
  FilePath folder;                          ///< RunFolder::claimed(), or empty
  bool keeps_bulk = true;
};

/// Collective. Computes the cases that this rank's group is given, until it is dismissed. Any
/// exception may come from this rank alone, and is never an InputError.
void work_on_farm(const FarmJob& job, FarmLink& link);

/// What a rank makes of frequency-domain cases, if nothing stops it.
FinishedWork work_alone(const FarmJob& job, const std::vector<CaseId>& assignment);

}  // namespace gyroflux
