#pragma once

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/math/instructions.hpp"

// How fast this core steps a block. Each kind of block is timed once, when it is first asked for,
// in some milliseconds. None of this needs MPI.
namespace gyroflux {

/// AVX2 takes the place of AVX-512 where it is faster on that many columns, and gives the same
/// bits.
Instructions fastest_instructions(int order, bool is_kerr, int columns);

/// The time of one RK4 step of a block with no neighbours.
double block_step_seconds(int order, bool is_kerr, const GridBlock& block);

}  // namespace gyroflux
