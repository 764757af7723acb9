#include "gyroflux/time_domain/problem.hpp"

#include "gyroflux/evolution/moving_source.hpp"

namespace gyroflux {

std::unique_ptr<const Problem> make_problem(const Path& path, int m) {
  return std::visit([m](const auto& kind) { return make_problem(kind, m); }, path);
}

int source_rows(const Scales& scales, int order) {
  return scales.moves() ? moving_source_rows : source_points(order);
}

bool source_fits(const Scales& scales, const GridSpec& grid) {
  const Grid placed(grid, scales.a);
  const int rows = source_rows(scales, grid.order);
  return source_fits(placed, scales.inner_radius, rows) &&
         source_fits(placed, scales.outer_radius, rows);
}

}  // namespace gyroflux
