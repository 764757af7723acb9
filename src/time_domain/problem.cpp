#include "gyroflux/time_domain/problem.hpp"

#include <algorithm>

#include "gyroflux/evolution/moving_source.hpp"
#include "passage_grid.hpp"
#include "passage_problem.hpp"
#include "gyroflux/time_domain/steady_problem.hpp"

namespace gyroflux {

std::unique_ptr<const Problem> make_problem(const Case& task) {
  if (const auto* passage = std::get_if<Passage>(&task.path)) {
    return std::make_unique<PassageProblem>(*passage, task.m, task.solver.tolerance);
  }
  return steady_problem(task.path, task.m);
}

int source_rows(const Scales& scales, int order) {
  return scales.moves() ? moving_source_rows : source_points(order);
}

std::array<double, 2> radii_to_fit(const Scales& scales) {
  const double outer = std::max(scales.outer_radius, scales.start_radius);
  return {inner_rows(scales) > 0 ? outer : scales.inner_radius, outer};
}

bool source_fits(const Scales& scales, const GridSpec& grid) {
  const Grid placed(grid, scales.a);
  const int rows = source_rows(scales, grid.order);
  return std::ranges::all_of(radii_to_fit(scales),
                             [&](double r) { return source_fits(placed, r, rows); });
}

}  // namespace gyroflux
