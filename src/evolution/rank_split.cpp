#include "gyroflux/evolution/rank_split.hpp"

#include <algorithm>

#include "gyroflux/evolution/grid.hpp"

namespace gyroflux {
namespace {

// Fitted by benchmarks/scaling, in seconds per step.
constexpr double per_point_and_stencil_node = 2.4e-9;
constexpr double per_message = 6e-6;
constexpr double per_ghost_point = 20e-9;

}  // namespace

double step_seconds(const GridSpec& grid, RankSplit split) {
  const int rows = (grid.ny + split.y - 1) / split.y;
  const int columns = (grid.ntheta + split.theta - 1) / split.theta;
  const int y_neighbours = std::min(split.y - 1, 2);
  const int theta_neighbours = std::min(split.theta - 1, 2);
  const double ghosts =
      ghost_width(grid.order) * (y_neighbours * columns + theta_neighbours * rows);
  return per_point_and_stencil_node * (grid.order + 3) * rows * columns +
         per_message * (y_neighbours + theta_neighbours) + per_ghost_point * ghosts;
}

RankSplit best_split(const GridSpec& grid, int ranks) {
  RankSplit best;
  for (int theta = 1; theta <= std::min(ranks, grid.ntheta); ++theta) {
    const RankSplit split{ranks / theta, theta};
    if (ranks % theta != 0 || !fits(grid, split)) continue;
    if (best.y == 0 || step_seconds(grid, split) < step_seconds(grid, best)) best = split;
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

}  // namespace gyroflux
