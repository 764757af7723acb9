#include "gyroflux/time_domain/problem.hpp"

#include <algorithm>

#include "gyroflux/evolution/moving_source.hpp"

namespace gyroflux {

std::unique_ptr<const Problem> make_problem(const Case& task) {
  return std::visit([&](const auto& kind) { return make_problem(kind, task); }, task.path);
}

int source_rows(const Scales& scales, int order) {
  return scales.moves ? moving_source_rows : source_points(order);
}

std::array<double, 2> radii_to_fit(const Scales& scales) {
  const double outer = std::max(scales.outer_radius, scales.start_radius);
  return {scales.inner_rows > 0 ? outer : scales.inner_radius, outer};
}

bool source_fits(const Scales& scales, const GridSpec& grid) {
  const Grid placed(grid, scales.a);
  const int rows = source_rows(scales, grid.order);
  return std::ranges::all_of(radii_to_fit(scales),
                             [&](double r) { return source_fits(placed, r, rows); });
}

}  // namespace gyroflux
