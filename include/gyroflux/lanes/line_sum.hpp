#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "gyroflux/math/instructions.hpp"
#include "gyroflux/math/numbers.hpp"

// The strain of an inspiral is a sum over spectral lines, whose amplitudes and phases drift:
//   h = sum c_j T_j(u) exp(-i (m Phi_phi + k Phi_theta + n Phi_r))
namespace gyroflux {

struct DriftingLine {
  int m, k, n;
  int terms;  ///< how many coefficients c_j it has
};

struct LineSum {
  std::span<const DriftingLine> lines;    ///< best in rising order of m, k and n
  std::span<const Complex> coefficients;  ///< of one line after another
  /// Phi_phi, Phi_theta, Phi_r and u, as Chebyshev series in a time that runs from -1 to 1.
  std::array<std::span<const double>, 4> clocks;
};

/// Sets h+ - i hx = h at the times `first` + i `step`, with one sample in each lane of a vector.
void sum_lines(const LineSum& sum, double first, double step, std::span<double> plus,
               std::span<double> cross, Instructions instructions = widest_instructions());

}  // namespace gyroflux
