#include "gyroflux/evolution/point_source.hpp"

#include <cmath>

#include "gyroflux/math/stencil.hpp"

namespace gyroflux {

GridBlock source_block(const Grid& grid, double r) {
  const int nodes = grid.order + 4;
  return {static_cast<int>(std::floor(grid.row_at(r))) + 1 - nodes / 2, (grid.ntheta - nodes) / 2,
          nodes, nodes};
}

bool source_fits(const Grid& grid, double r) {
  const GridBlock block = source_block(grid, r);
  return block.first_row >= 0 && block.first_row + block.rows <= grid.ny &&
         block.columns <= grid.ntheta;
}

SourcePatch point_source(const Grid& grid, double r, const SourceWeights& weights) {
  const GridBlock block = source_block(grid, r);
  const double body_row = grid.row_at(r) - block.first_row;
  const double body_column = (grid.ntheta - 1) / 2.0 - block.first_column;
  SourcePatch patch{block, std::vector<Complex>(block.points())};
  for (int j = 0; j <= 3; ++j) {
    const std::vector<double> in_y = stencil_weights(block.rows, body_row, j);
    for (int k = 0; j + k <= 3; ++k) {
      const std::vector<double> in_theta = stencil_weights(block.columns, body_column, k);
      const Complex weight =
          weights[j][k] / (std::pow(grid.dy, j + 1) * std::pow(grid.dtheta, k + 1));
      for (int n = 0; n < block.points(); ++n) {
        patch.values[n] += weight * (in_y[n / block.columns] * in_theta[n % block.columns]);
      }
    }
  }
  for (int n = 0; n < block.points(); ++n) {
    const double y = grid.y(block.first_row + n / block.columns);
    const double sine = std::sin(grid.theta(block.first_column + n % block.columns));
    const double inertia = grid.slicing.teukolsky(0, y).tt - std::pow(grid.slicing.a * sine, 2);
    patch.values[n] /= sine * inertia;
  }
  return patch;
}

}  // namespace gyroflux
