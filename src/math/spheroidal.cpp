#include "gyroflux/math/spheroidal.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "gyroflux/math/angular_operator.hpp"
#include "gyroflux/math/band_eigenpair.hpp"
#include "gyroflux/math/harmonics.hpp"

namespace gyroflux {
namespace {

constexpr double negligible_coefficient = 1e-17;

/// Less the first term's value in the row `origin`, which would only add round-off.
BandMatrix angular_operator(int m, double q, int size, int origin) {
  BandMatrix matrix(size);
  const std::vector<CosineRow> rows = cosine_rows(m, size);
  for (int i = 0; i < size; ++i) {
    const auto& [cosine, square] = rows[i];
    matrix[i] = {
        (i - origin) * (2 * lowest_l(m) + i + origin + 1.0) - q * (q * square[0] + 4 * cosine[0]),
        -q * (q * square[1] + 4 * cosine[1]), -q * q * square[2]};
  }
  return matrix;
}

Eigen::MatrixXd lower_triangle(const BandMatrix& bands) {
  const int size = static_cast<int>(bands.size());
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  for (int i = 0; i < size; ++i) {
    for (int band = 0; band < 3 && i + band < size; ++band) matrix(i + band, i) = bands[i][band];
  }
  return matrix;
}

}  // namespace

std::vector<Spheroidal> spheroidal_harmonics(int m, double q, int count) {
  if (!std::isfinite(q)) throw std::invalid_argument("a spheroidal harmonic needs a finite q");
  const int first = lowest_l(m);
  std::vector<Spheroidal> harmonics(count);
  if (q == 0) {
    for (int i = 0; i < count; ++i) {
      harmonics[i] = {(first + i + 2.0) * (first + i - 1), std::vector<double>(count)};
      harmonics[i].coefficients[i] = 1;
    }
    return harmonics;
  }
  const int size = count + expansion_margin(first + count - 1, q, negligible_coefficient);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      lower_triangle(angular_operator(m, q, size, 0)));
  for (int i = 0; i < count; ++i) {
    const double* column = &solver.eigenvectors()(0, i);
    Spheroidal& harmonic = harmonics[i];
    harmonic.lambda = solver.eigenvalues()[i] + (first + 2.0) * (first - 1) + q * (q - 2 * m);
    harmonic.coefficients.assign(column, column + size);
    if (column[i] < 0) {
      for (double& coefficient : harmonic.coefficients) coefficient = -coefficient;
    }
  }
  return harmonics;
}

Spheroidal spheroidal_harmonic(int l, int m, double q) {
  if (!std::isfinite(q)) throw std::invalid_argument("a spheroidal harmonic needs a finite q");
  const int index = l - lowest_l(m);
  const int size = index + 1 + (q == 0 ? 0 : expansion_margin(l, q, negligible_coefficient));
  auto pair = band_eigenpair(angular_operator(m, q, size, index), index);
  if (!pair) return spheroidal_harmonics(m, q, index + 1).back();
  return {pair->value + (l + 2.0) * (l - 1) + q * (q - 2 * m), std::move(pair->vector)};
}

}  // namespace gyroflux
