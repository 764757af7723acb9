#pragma once

#include <array>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/kernel.hpp"

namespace gyroflux {

inline constexpr int rk4_stages = 4;

struct Sweep {
  int stage = 0;
  Region region;
};

/// The order in which one step visits a block. Each stage has one exchange of ghosts: its
/// `overlapped` sweeps need none of them, and its `edges` follow their arrival.
///
/// A block too large for the cache takes its core through all four stages during the first
/// exchange, in bands that trail one another, so that each row comes from memory once per step.
struct SweepOrder {
  std::array<std::vector<Sweep>, rk4_stages> overlapped;
  std::array<std::vector<Sweep>, rk4_stages> edges;
};

SweepOrder sweep_order(const GridSpec& grid, const GridBlock& block, int tile);

}  // namespace gyroflux
