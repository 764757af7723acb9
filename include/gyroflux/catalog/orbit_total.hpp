#pragma once

#include <vector>

#include "gyroflux/catalog/catalog.hpp"

namespace gyroflux {

/// Where `m: all` gives up in the time domain, whose cost grows as a high power of m.
inline constexpr int highest_time_m = 40;

/// The m that one orbit needs on one rung. For `all` the list grows by a batch whenever its cases
/// are all finished, so it follows from the results alone and not from the order they came in.
std::vector<int> needed_m(const Catalog& catalog, int orbit, int rung);

/// Those of them that have no result. None if the orbit does not exist.
std::vector<CaseId> unfinished_cases(const Catalog& catalog, int orbit, int rung);

/// Has `solve` compute batch after batch of an orbit's cases, in a catalog with one rung. It
/// ends early if `solve` gives too few results.
void complete_orbit(Catalog& catalog, int orbit,
                    const std::function<std::vector<CaseResult>(const std::vector<Case>&)>& solve);

/// The sum over needed_m. It has no fluxes while a case is pending, or if one has failed.
CaseResult orbit_total(const Catalog& catalog, int orbit, int rung);

/// Keeps that sum in the catalog, if it is finished, so that asking for it again costs nothing.
void remember_sum(Catalog& catalog, int orbit, int rung);

/// How `m: all` should go, before any of it is computed.
struct SumForecast {
  int last_m = 0;         ///< where the sum will end
  bool converges = true;  ///< or else it is given up there
  int needed_m = 0;       ///< where the tolerance would be met; zero if that is out of sight
};

SumForecast forecast_sum(const Path& path, const SolverSettings& solver);

}  // namespace gyroflux
