#pragma once

#include "gyroflux/paths/passage.hpp"

namespace gyroflux {

/// Sets the scattering angle of an encounter that escapes. `start` is far away, on the way in.
void measure_scattering(Passage& passage, const SpinningBody& start);

}  // namespace gyroflux
