#pragma once

#include <array>
#include <vector>

#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/source/moving_weights.hpp"

namespace gyroflux {

/// Lagrange weights would jump as the body crosses a cell, and the jumps would radiate. So in y it
/// is spread by a B-spline, which is smooth, and a filter that undoes the spline's blurring.
inline constexpr int spline_order = 18;
inline constexpr int filter_reach = 6;
inline constexpr int moving_source_rows = spline_order + 2 * filter_reach;

/// For a body at `fraction` of a cell past row moving_source_rows / 2 - 1: the weights on the rows
/// that give a smooth function there, and its first three derivatives, in units of the cell.
using RowKernel = std::array<std::array<double, moving_source_rows>, 4>;
RowKernel row_kernel(double fraction);

/// Spreads a body that moves along the equator over the grid, on which it must fit.
class MovingSource {
 public:
  explicit MovingSource(const Grid& grid);

  /// It reuses the memory of `patch`.
  void spread(const MovingBody& body, SourcePatch& patch) const;

 private:
  Grid grid_;
  int first_column_;
  int columns_;
  std::array<std::vector<double>, 4> in_theta_;
  std::vector<double> factors_;  ///< 1 / source_divisor, on the source's columns of every row
};

}  // namespace gyroflux
