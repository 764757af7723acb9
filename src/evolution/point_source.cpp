#include "gyroflux/evolution/point_source.hpp"

#include <cmath>

#include "gyroflux/math/stencil.hpp"

namespace gyroflux {

GridBlock source_block(const Grid& grid, double r, int rows) {
  const int columns = source_points(grid.order);
  return {static_cast<int>(std::floor(grid.row_at(r))) + 1 - rows / 2, (grid.ntheta - columns) / 2,
          rows, columns};
}

bool source_fits(const Grid& grid, double r, int rows) {
  if (const double row = grid.row_at(r); !(row >= 0 && row <= grid.ny)) return false;
  const GridBlock block = source_block(grid, r, rows);
  return block.first_row >= 0 && block.first_row + block.rows <= grid.ny &&
         block.columns <= grid.ntheta;
}

double source_divisor(const Grid& grid, int row, int column) {
  const double sine = std::sin(grid.theta(column));
  return sine *
         (grid.slicing.teukolsky(0, grid.level_y(row)).tt - std::pow(grid.slicing.a * sine, 2));
}

template <std::size_t Size>
SourcePatch point_source(const Grid& grid, double r, const WeightTable<Size>& weights) {
  constexpr int degree = Size - 1;
  const GridBlock block = source_block(grid, r, source_points(grid.order));
  const double body_row = grid.row_at(r) - block.first_row;
  const double body_column = (grid.ntheta - 1) / 2.0 - block.first_column;
  SourcePatch patch{block, std::vector<Complex>(block.points())};
  for (int j = 0; j <= degree; ++j) {
    const std::vector<double> in_y = stencil_weights(block.rows, body_row, j);
    for (int k = 0; j + k <= degree; ++k) {
      const std::vector<double> in_theta = stencil_weights(block.columns, body_column, k);
      const Complex weight =
          weights[j][k] / (std::pow(grid.dy, j + 1) * std::pow(grid.dtheta, k + 1));
      for (int n = 0; n < block.points(); ++n) {
        patch.values[n] += weight * (in_y[n / block.columns] * in_theta[n % block.columns]);
      }
    }
  }
  for (int n = 0; n < block.points(); ++n) {
    patch.values[n] /= source_divisor(grid, block.first_row + n / block.columns,
                                      block.first_column + n % block.columns);
  }
  return patch;
}

template SourcePatch point_source(const Grid&, double, const SourceWeights&);
template SourcePatch point_source(const Grid&, double, const QuadrupoleWeights&);

}  // namespace gyroflux
