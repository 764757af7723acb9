#pragma once

#include "gyroflux/time_domain/grid_choice.hpp"

namespace gyroflux {

/// How many rows a grid needs inside the horizon.
int inner_rows(const Scales& scales);

/// resolving_grid for a passage.
GridSpec passage_grid(const Scales& scales, double tolerance, double scri);

}  // namespace gyroflux
