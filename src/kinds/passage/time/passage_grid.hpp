#pragma once

#include "gyroflux/paths/cuts.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/time_domain/grid_choice.hpp"

namespace gyroflux {

Scales passage_scales(const Passage& passage, const WaveWindow& window, int m,
                      const PathPiece& piece);

}  // namespace gyroflux
