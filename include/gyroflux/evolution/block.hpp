#pragma once

#include <vector>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// The rectangle of grid points that one rank owns.
struct GridBlock {
  int first_row = 0;
  int first_column = 0;
  int rows = 0;
  int columns = 0;

  int points() const { return rows * columns; }
  bool owns_row(int row) const { return row >= first_row && row < first_row + rows; }
  bool owns(int row, int column) const {
    return owns_row(row) && column >= first_column && column < first_column + columns;
  }
};

/// psi and Pi = d psi / d tau on a block, row by row, without ghosts.
struct BlockField {
  GridBlock block;
  std::vector<Complex> psi;
  std::vector<Complex> pi;
};

}  // namespace gyroflux
