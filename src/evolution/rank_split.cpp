#include "gyroflux/evolution/rank_split.hpp"

#include <algorithm>

#include "gyroflux/evolution/grid.hpp"

namespace gyroflux {
namespace {

/// In stencil nodes. A neighbour costs as much as 13,000 of them, and a ghost as 12.
double weight_of(const GridSpec& grid, RankSplit split) {
  const auto [block, neighbours, ghosts] = split_load(grid, split);
  return (grid.order + 3.0) * block.rows * block.columns + 13e3 * neighbours + 12 * ghosts;
}

}  // namespace

SplitLoad split_load(const GridSpec& grid, RankSplit split) {
  const int rows = (grid.ny + split.y - 1) / split.y;
  const int columns = (grid.ntheta + split.theta - 1) / split.theta;
  const int in_y = std::min(split.y - 1, 2);
  const int in_theta = std::min(split.theta - 1, 2);
  return {{0, 0, rows, columns},
          in_y + in_theta,
          ghost_width(grid.order) * (1.0 * in_y * columns + 1.0 * in_theta * rows)};
}

RankSplit best_split(const GridSpec& grid, int ranks) {
  RankSplit best;
  for (int theta = 1; theta <= std::min(ranks, grid.ntheta); ++theta) {
    const RankSplit split{ranks / theta, theta};
    if (ranks % theta != 0 || !fits(grid, split)) continue;
    if (best.y == 0 || weight_of(grid, split) < weight_of(grid, best)) best = split;
  }
  return best;
}

RankSplit widest_split(const GridSpec& grid, int ranks) {
  const int room = grid.ny / fewest_rows(grid.order) * (grid.ntheta / fewest_columns(grid.order));
  for (int used = std::min(ranks, room); used > 1; --used) {
    if (const RankSplit split = best_split(grid, used); split.y != 0) return split;
  }
  return {1, 1};
}

RankSplit usable_split(const GridSpec& grid, int ranks, RankSplit given) {
  const bool is_usable = given.y > 0 && given.y * given.theta <= ranks && fits(grid, given);
  return is_usable ? given : widest_split(grid, ranks);
}

}  // namespace gyroflux
