#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

std::unique_ptr<const Problem> make_problem(const Path& path, int m) {
  return std::visit([m](const auto& kind) { return make_problem(kind, m); }, path);
}

bool source_fits(const Scales& scales, const GridSpec& grid) {
  const Grid placed(grid, scales.a);
  return source_fits(placed, scales.inner_radius) && source_fits(placed, scales.outer_radius);
}

}  // namespace gyroflux
