#pragma once

#include <array>

#include "gyroflux/input/grid_spec.hpp"

namespace gyroflux {

/// The fewest rows and columns that a rank must own for its stencils to reach only its neighbours.
constexpr int fewest_rows(int order) { return order / 2 + 2; }
constexpr int fewest_columns(int order) { return order / 2 + 1; }

constexpr bool fits(const GridSpec& grid, RankSplit split) {
  return grid.ny / split.y >= fewest_rows(grid.order) &&
         grid.ntheta / split.theta >= fewest_columns(grid.order);
}

/// What the slowest rank does in one step: stencil nodes summed over its points, neighbours that it
/// exchanges with, and ghost points that it receives. The model gives each a fixed cost.
std::array<double, 3> step_load(const GridSpec& grid, RankSplit split);

/// The predicted wall time of one RK4 step, from the model in doc/performance.md.
double step_seconds(const GridSpec& grid, RankSplit split);

/// The predicted wall time of writing a checkpoint, which one disk limits on any number of ranks.
double checkpoint_seconds(const GridSpec& grid);

/// The fastest split over exactly `ranks` ranks, or zeros if none fits.
RankSplit best_split(const GridSpec& grid, int ranks);

/// The same over as many of `ranks` as the grid has room for.
RankSplit widest_split(const GridSpec& grid, int ranks);

/// The predicted wall time per point and step on that split.
inline double point_step_seconds(const GridSpec& grid, int ranks) {
  return step_seconds(grid, widest_split(grid, ranks)) / grid.ny / grid.ntheta;
}

}  // namespace gyroflux
