#include "gyroflux/evolution/sweep_order.hpp"

#include <algorithm>

namespace gyroflux {
namespace {

/// Above this the three copies of the field leave a core's own caches.
constexpr int most_points_in_cache = 30'000;
constexpr int band_rows = 24;
/// Whole tiles, and so few that the rows a stencil reads fit in the first-level cache.
constexpr int strip_columns = 40;

bool is_empty(const Region& region) {
  return region.row_begin >= region.row_end || region.column_begin >= region.column_end;
}

/// The points that are `depth` stencils or more away from every other rank.
Region core(const GridSpec& grid, const GridBlock& block, int tile, int depth) {
  const FieldLayout layout(block.rows, block.columns, grid.order, tile);
  const int rows = depth * layout.ghost_rows;
  const int columns = depth * ((grid.order / 2 + tile - 1) / tile * tile);
  Region region{0, block.rows, 0, layout.padded_columns};
  if (block.first_row > 0) region.row_begin = rows;
  if (block.first_row + block.rows < grid.ny) region.row_end -= rows;
  if (block.first_column > 0) region.column_begin = columns;
  if (block.first_column + block.columns < grid.ntheta) {
    region.column_end = block.columns / tile * tile - columns;
  }
  // In a thin core, the one-sided stencils at an end of the grid or the mirror images across a pole
  // would reach outside it.
  const bool is_thin = region.row_end - region.row_begin < grid.order + 3 ||
                       region.column_end - region.column_begin < grid.order / 2 + tile;
  return is_thin ? Region{} : region;
}

void add_strips(std::vector<Sweep>& sweeps, int stage, const Region& region) {
  if (is_empty(region)) return;
  const int strips = std::max(1, (region.column_end - region.column_begin) / strip_columns);
  for (int n = 0; n < strips; ++n) {
    const int begin = region.column_begin + n * strip_columns;
    sweeps.push_back({stage,
                      {region.row_begin, region.row_end, begin,
                       n + 1 < strips ? begin + strip_columns : region.column_end}});
  }
}

/// Adds the part of `outer` that is not in `inner`, which lies within it or is empty.
void add_frame(std::vector<Sweep>& sweeps, int stage, const Region& outer, const Region& inner) {
  if (is_empty(inner)) return add_strips(sweeps, stage, outer);
  for (const Region& side :
       {Region{outer.row_begin, inner.row_begin, outer.column_begin, outer.column_end},
        Region{inner.row_begin, inner.row_end, outer.column_begin, inner.column_begin},
        Region{inner.row_begin, inner.row_end, inner.column_end, outer.column_end},
        Region{inner.row_end, outer.row_end, outer.column_begin, outer.column_end}}) {
    add_strips(sweeps, stage, side);
  }
}

/// Each stage trails the last by the height of a one-sided stencil, so it finds its input ready and
/// overwrites nothing that is still to be read.
void add_wavefront(std::vector<Sweep>& sweeps, const std::array<Region, rk4_stages>& cores,
                   int order) {
  const int lag = order + 3;
  for (int front = 0; front < cores[0].row_end + (rk4_stages - 1) * lag; front += band_rows) {
    for (int stage = 0; stage < rk4_stages; ++stage) {
      Region band = cores[stage];
      band.row_begin = std::max(band.row_begin, front - stage * lag);
      band.row_end = std::min(band.row_end, front - stage * lag + band_rows);
      add_strips(sweeps, stage, band);
    }
  }
}

}  // namespace

SweepOrder sweep_order(const GridSpec& grid, const GridBlock& block, int tile) {
  const Region whole{0, block.rows, 0,
                     FieldLayout(block.rows, block.columns, grid.order, tile).padded_columns};
  const Region interior = core(grid, block, tile, 1);
  std::array<Region, rk4_stages> cores{};
  SweepOrder order;
  if (block.points() > most_points_in_cache && !is_empty(core(grid, block, tile, rk4_stages))) {
    for (int stage = 0; stage < rk4_stages; ++stage)
      cores[stage] = core(grid, block, tile, stage + 1);
    add_wavefront(order.overlapped[0], cores, grid.order);
  }
  for (int stage = 0; stage < rk4_stages; ++stage) {
    add_frame(order.overlapped[stage], stage, interior, cores[stage]);
    add_frame(order.edges[stage], stage, whole, interior);
  }
  return order;
}

}  // namespace gyroflux
