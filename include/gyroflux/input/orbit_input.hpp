#pragma once

#include <vector>

#include "gyroflux/input/input_node.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

/// All combinations of dynamics, a, sigma and r or x, the last varying fastest, for one block or
/// a list of blocks. Repeats are dropped. Closed forms after `last_allowed` are refused.
std::vector<OrbitRequest> read_orbit_blocks(const InputNode& orbits,
                                            Dynamics last_allowed = Dynamics::Ham);

}  // namespace gyroflux
