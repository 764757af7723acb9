#pragma once

#include "gyroflux/paths/cuts.hpp"

namespace gyroflux {

/// An encounter from as far in the past as numbers can tell, to the end of a cut or, with none, as
/// far into the future. Its events lie `step` apart as those of `follow` do, but for any helix.
Track far_track(const Passage& passage, double step, const std::optional<Cut>& fall);

}  // namespace gyroflux
