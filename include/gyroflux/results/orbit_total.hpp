#pragma once

#include <vector>

#include "gyroflux/results/catalog.hpp"

namespace gyroflux {

/// The m that one orbit needs on one rung. For `all` the list grows by a batch whenever its cases
/// are all finished, so it follows from the results alone and not from the order they came in.
std::vector<int> needed_m(const Catalog& catalog, int orbit, int rung);

/// The sum over needed_m. It has no fluxes while a case is pending, or if one has failed.
CaseResult orbit_total(const Catalog& catalog, int orbit, int rung);

}  // namespace gyroflux
