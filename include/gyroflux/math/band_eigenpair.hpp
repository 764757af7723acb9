#pragma once

#include <array>
#include <optional>
#include <vector>

namespace gyroflux {

/// A symmetric five-diagonal matrix: row i holds the elements (i, i), (i, i + 1) and (i, i + 2).
/// Those beyond the last column are ignored.
using BandMatrix = std::vector<std::array<double, 3>>;

struct Eigenpair {
  double value = 0;
  std::vector<double> vector;  ///< of unit norm
};

/// The eigenpair of the given rank from below, with its component of that index positive, in a
/// time linear in the size. It is for a matrix whose rising diagonal dominates; where the iteration
/// does not reach this very pair to round-off, the result is empty.
std::optional<Eigenpair> band_eigenpair(const BandMatrix& matrix, int rank);

}  // namespace gyroflux
