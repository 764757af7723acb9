#pragma once

#include <span>
#include <vector>

#include "gyroflux/evolution/grid.hpp"

namespace gyroflux {

/// Takes the multipoles of psi = sum_l Z_lm Y_lm(theta) from one row of the grid.
class MultipoleProjector {
 public:
  MultipoleProjector(const Grid& grid, int m);

  /// How many l, from lowest_l(m) up, the grid's columns resolve.
  int count() const { return count_; }

  /// Appends the `count` multipoles of `row` to `multipoles`.
  void project(std::span<const Complex> row, std::vector<Complex>& multipoles) const;

 private:
  int count_;
  std::vector<double> weights_;  ///< count x ntheta
};

/// The lowest eigenvectors of the grid's angular operator, each scaled to hold its Y_lm once.
std::vector<std::vector<double>> grid_harmonics(const Grid& grid, int m, int count);

}  // namespace gyroflux
