#pragma once

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/request/grid_spec.hpp"

namespace gyroflux {

/// The fewest rows and columns that a rank must own for its stencils to reach only its neighbours.
constexpr int fewest_rows(int order) { return order / 2 + 2; }
constexpr int fewest_columns(int order) { return order / 2 + 1; }

constexpr bool fits(const GridSpec& grid, RankSplit split) {
  return grid.ny / split.y >= fewest_rows(grid.order) &&
         grid.ntheta / split.theta >= fewest_columns(grid.order);
}

/// What the slowest rank has in one stage.
struct SplitLoad {
  GridBlock block;
  int neighbours = 0;
  double ghosts = 0;  ///< points
};

SplitLoad split_load(const GridSpec& grid, RankSplit split);

/// The lightest split over exactly `ranks` ranks, or zeros if none fits. No timing enters it, so
/// all ranks find the same.
RankSplit best_split(const GridSpec& grid, int ranks);

/// The same over as many of `ranks` as the grid has room for.
RankSplit widest_split(const GridSpec& grid, int ranks);

/// The split that the user gave, if these ranks and this grid allow it, and otherwise the widest.
RankSplit usable_split(const GridSpec& grid, int ranks, RankSplit given);

}  // namespace gyroflux
