#pragma once

#include <functional>

#include "gyroflux/paths/passage.hpp"

namespace gyroflux {

/// A power of two, up to 1, at which the rows give the path's waves back.
double table_spacing(const Passage& passage);

/// Visits the body in Boyer-Lindquist coordinates at the whole multiples of `spacing` in t, from
/// its start until it has sent out its waveform or is all but on the horizon.
void for_each_even_sample(const Passage& passage, double spacing,
                          const std::function<void(const SpinningBody&)>& visit);

}  // namespace gyroflux
