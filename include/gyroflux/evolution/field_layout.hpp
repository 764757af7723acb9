#pragma once

#include <boost/align/aligned_allocator.hpp>
#include <cstddef>
#include <vector>

#include "gyroflux/evolution/grid.hpp"

namespace gyroflux {

template <class Value>
using AlignedVector = std::vector<Value, boost::alignment::aligned_allocator<Value, 64>>;

/// Where a block's values lie in its array of complex numbers. Each row reads
///   [ghosts | psi | ghosts | Pi],
/// with psi and Pi padded to whole tiles of the kernel, and ghost rows come before and after.
/// Indices are local to the block, so those of ghosts are negative or past its end.
struct FieldLayout {
  int rows = 0;
  int padded_columns = 0;
  int ghost_rows = 0;
  int margin = 0;

  FieldLayout(int rows, int columns, int order, int tile)
      : rows(rows),
        padded_columns((columns + tile - 1) / tile * tile),
        ghost_rows(ghost_width(order)),
        margin((order / 2 + tile / 2 - 1) / (tile / 2) * (tile / 2)) {}

  std::ptrdiff_t row_length() const { return 2 * (padded_columns + margin); }
  std::ptrdiff_t size() const { return row_length() * (rows + 2 * ghost_rows); }
  std::ptrdiff_t row_start(int row) const { return row_length() * (row + ghost_rows); }
  std::ptrdiff_t psi(int row, int column) const { return row_start(row) + margin + column; }
  std::ptrdiff_t pi(int row, int column) const {
    return psi(row, column) + padded_columns + margin;
  }
};

}  // namespace gyroflux
