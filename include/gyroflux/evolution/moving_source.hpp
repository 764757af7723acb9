#pragma once

#include <array>
#include <vector>

#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/source/moving_weights.hpp"

namespace gyroflux {

/// Lagrange weights would jump as the body crosses a cell, and the jumps would radiate. So in y it
/// is spread by a B-spline, which is smooth, and a filter that undoes the spline's blurring.
inline constexpr int spline_order = 24;
inline constexpr int filter_reach = 6;
inline constexpr int moving_source_rows = spline_order + 2 * filter_reach;

/// For a body at `fraction` of a cell past row moving_source_rows / 2 - 1: the weights on the rows
/// that give a smooth function there, and its first three derivatives, in units of the cell.
using RowKernel = std::array<std::array<double, moving_source_rows>, 4>;
RowKernel row_kernel(double fraction);

/// For a body that leaves the equator: how many harmonics the columns of a grid can carry.
int source_harmonics(const GridSpec& grid);

/// Spreads a moving body over the grid, on which it must fit.
class MovingSource {
 public:
  /// For a body on the equator.
  explicit MovingSource(const Grid& grid);
  /// For one that leaves it. Any local spread in theta would reach a pole, so its source is a sum
  /// of the grid's own harmonics.
  MovingSource(const Grid& grid, int m);

  /// It reuses the memory of `patch`.
  void spread(const MovingBody& body, SourcePatch& patch);

 private:
  MovingSource(const Grid& grid, int m, int columns);
  void add_shape(int j, Complex weight, const std::vector<double>& shape);

  Grid grid_;
  int m_;  ///< negative on the equator
  int first_column_;
  int columns_;
  /// Times sin(theta), for each derivative by theta on the equator, and else for each harmonic.
  std::vector<std::vector<double>> shapes_;
  std::vector<double> factors_;  ///< 1 / source_divisor, on the source's columns of every row
  /// For each derivative by y. Real and imaginary parts lie side by side so that loops vectorise.
  std::array<std::vector<double>, 4> across_;
};

}  // namespace gyroflux
