#pragma once

#include <cstddef>
#include <vector>

#include "gyroflux/input/input_context.hpp"
#include "gyroflux/input/input_node.hpp"
#include "gyroflux/request/request.hpp"

namespace gyroflux {

/// The orbits of one block or a list of blocks: for each row of a block's table, all combinations
/// of its lists, the last key varying fastest. Repeats are dropped. Too many cases, at `modes` for
/// each orbit, are refused before any is made.
std::vector<Request> read_orbit_blocks(const InputNode& orbits, InputContext& context,
                                       std::size_t modes = 1);

}  // namespace gyroflux
