#include "gyroflux/evolution/rank_split.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "gyroflux/evolution/grid.hpp"

namespace gyroflux {
namespace {

// Fitted by benchmarks/scaling.
constexpr std::array seconds_per_load = {2.6e-9, 35e-6, 30e-9};
constexpr double seconds_per_file = 5e-3;
constexpr double seconds_per_point_written = 45e-9;

}  // namespace

std::array<double, 3> step_load(const GridSpec& grid, RankSplit split) {
  const double rows = std::ceil(1.0 * grid.ny / split.y);
  const double columns = std::ceil(1.0 * grid.ntheta / split.theta);
  const double y_neighbours = std::min(split.y - 1, 2);
  const double theta_neighbours = std::min(split.theta - 1, 2);
  return {(grid.order + 3) * rows * columns, y_neighbours + theta_neighbours,
          ghost_width(grid.order) * (y_neighbours * columns + theta_neighbours * rows)};
}

double step_seconds(const GridSpec& grid, RankSplit split) {
  const std::array<double, 3> load = step_load(grid, split);
  return std::inner_product(load.begin(), load.end(), seconds_per_load.begin(), 0.0);
}

double checkpoint_seconds(const GridSpec& grid) {
  return seconds_per_file + seconds_per_point_written * grid.ny * grid.ntheta;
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
