#include "gyroflux/evolution/sweep_order.hpp"

#include <algorithm>

namespace gyroflux {
namespace {

constexpr long point_bytes = 2 * sizeof(Complex);

using Cores = std::array<Region, rk4_stages>;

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

/// Cuts regions into sweeps that suit the caches.
class Planner {
 public:
  Planner(int order, int columns, int tile, const Caches& caches) : tile_(tile), lag_(order + 3) {
    // A row reads the rows of two stencils, the angular weights, a base and an output. In a strip
    // those fill half of the first-level cache, and a band of one array half of the second.
    const long column_bytes = point_bytes / 2 * (3 * order + 14);
    strip_columns_ = static_cast<int>(std::max(32L, caches.first_level / 2 / column_bytes));
    band_rows_ = static_cast<int>(
        std::clamp(caches.second_level / 2 / (point_bytes * std::max(columns, 1)), 16L, 48L));
  }

  /// Adds the part of `outer` that is not in `inner`, which lies within it or is empty.
  void add_frame(std::vector<Sweep>& sweeps, int stage, const Region& outer,
                 const Region& inner) const {
    if (is_empty(inner)) return add_strips(sweeps, {stage, outer});
    for (const Region& side :
         {Region{outer.row_begin, inner.row_begin, outer.column_begin, outer.column_end},
          Region{inner.row_begin, inner.row_end, outer.column_begin, inner.column_begin},
          Region{inner.row_begin, inner.row_end, inner.column_end, outer.column_end},
          Region{inner.row_end, outer.row_end, outer.column_begin, outer.column_end}}) {
      add_strips(sweeps, {stage, side});
    }
  }

  /// Each stage trails the last by the height of a one-sided stencil, so it finds its input ready
  /// and overwrites nothing that is still to be read. Without `may_slide`, the frames need the
  /// stages of every row; with it, only of those before `home` and of the last `lag_`.
  void add_wavefront(std::vector<Sweep>& sweeps, const Cores& cores, bool may_slide) const {
    const int end = cores[0].row_end;
    const int live = rk4_stages * lag_;
    const int home = cores.back().row_begin + lag_;
    int shift = 0;
    for (int front = 0; front < end + (rk4_stages - 1) * lag_; front += band_rows_) {
      const int oldest = front - live;
      const std::size_t first = sweeps.size();
      const int before = shift;
      if (front + band_rows_ > cores.back().row_end) {
        shift = 0;
      } else if (may_slide && oldest - shift >= home + std::max(2 * live, 3 * band_rows_)) {
        shift = oldest - home;
      }
      for (int stage = 0; stage < rk4_stages; ++stage) {
        Region band = cores[stage];
        band.row_begin = std::max(band.row_begin, front - stage * lag_);
        band.row_end = std::min(band.row_end, front - stage * lag_ + band_rows_);
        // While the last three stages work on what is cached, each fetches one array.
        const int ahead = band_rows_ + (stage == 1 ? 3 : 4) * lag_ / 2;
        const bool fetches = stage > 0 && band.row_end + ahead <= end;
        add_strips(sweeps, {stage, band, fetches ? ahead : 0, shift});
      }
      if (shift != before) sweeps.at(first).slide = {oldest - before, oldest - shift, live};
    }
  }

 private:
  void add_strips(std::vector<Sweep>& sweeps, const Sweep& whole) const {
    const Region& region = whole.region;
    if (is_empty(region)) return;
    const int tiles = (region.column_end - region.column_begin) / tile_;
    const int strips = std::max(1, tiles * tile_ / strip_columns_);
    for (int n = 0; n < strips; ++n) {
      Region& strip = sweeps.emplace_back(whole).region;
      strip.column_begin = region.column_begin + n * tiles / strips * tile_;
      strip.column_end = region.column_begin + (n + 1) * tiles / strips * tile_;
    }
  }

  int tile_;
  int lag_;
  int strip_columns_ = 0;
  int band_rows_ = 0;
};

}  // namespace

bool fits_in_cache(const GridBlock& block, const Caches& caches) {
  return 3 * point_bytes * block.rows * block.columns <= caches.second_level;
}

SweepOrder sweep_order(const GridSpec& grid, const GridBlock& block, int tile,
                       const Caches& caches) {
  const Planner planner(grid.order, block.columns, tile, caches);
  const Region whole{0, block.rows, 0,
                     FieldLayout(block.rows, block.columns, grid.order, tile).padded_columns};
  const Region interior = core(grid, block, tile, 1);
  Cores cores{};
  SweepOrder order;
  if (!fits_in_cache(block, caches) && !is_empty(core(grid, block, tile, rk4_stages))) {
    for (int stage = 0; stage < rk4_stages; ++stage)
      cores[stage] = core(grid, block, tile, stage + 1);
    planner.add_wavefront(order.overlapped[0], cores, block.columns == grid.ntheta);
  }
  for (int stage = 0; stage < rk4_stages; ++stage) {
    planner.add_frame(order.overlapped[stage], stage, interior, cores[stage]);
    planner.add_frame(order.edges[stage], stage, whole, interior);
  }
  return order;
}

}  // namespace gyroflux
