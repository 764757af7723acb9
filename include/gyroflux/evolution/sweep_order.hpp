#pragma once

#include <array>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/caches.hpp"
#include "gyroflux/evolution/kernel.hpp"

namespace gyroflux {

inline constexpr int rk4_stages = 4;

/// Copies rows within each of the two arrays that hold the stages.
struct Slide {
  int from = 0;
  int to = 0;
  int rows = 0;
};

struct Sweep {
  int stage = 0;
  Region region;
  int rows_ahead = 0;  ///< if not 0, how far on to fetch the input of the stage before
  int shift = 0;       ///< the stages of a row are kept this many rows before its own place
  Slide slide{};       ///< comes first, when the shift changes
};

/// The order in which one step visits a block. Each stage has one exchange of ghosts: its
/// `overlapped` sweeps need none of them, and its `edges` follow their arrival.
///
/// A block too large for the cache takes its core through all four stages during the first
/// exchange, in bands that trail one another, so that each row comes from memory once per step. If
/// it spans all of theta, the stages keep sliding back to the same rows, and never go to memory.
struct SweepOrder {
  std::array<std::vector<Sweep>, rk4_stages> overlapped;
  std::array<std::vector<Sweep>, rk4_stages> edges;
};

SweepOrder sweep_order(const GridSpec& grid, const GridBlock& block, int tile,
                       const Caches& caches);

/// Whether the three copies of a block's field stay in the second-level cache.
bool fits_in_cache(const GridBlock& block, const Caches& caches);

}  // namespace gyroflux
