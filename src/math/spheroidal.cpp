#include "gyroflux/math/spheroidal.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "gyroflux/math/band_eigenpair.hpp"
#include "gyroflux/math/harmonics.hpp"

namespace gyroflux {
namespace {

/// How many spherical harmonics above l the expansion of X_l needs. A coefficient is at most the
/// pull of the two before it, divided by its distance from the eigenvalue.
int expansion_margin(int l, double q) {
  const double one_step = 2 * std::abs(q) + q * q;
  const double two_steps = q * q / 4;
  double before = 1;
  double last = 1;
  int margin = 0;
  while (std::max(before, last) > 1e-17) {
    ++margin;
    const double distance = margin * (2.0 * l + 1 + margin) - q * q - 4 * std::abs(q);
    const double pull = std::min(one_step, 4 * std::abs(q)) * last + two_steps * before;
    before = std::exchange(last, pull < distance ? pull / distance : 1.0);
  }
  return margin;
}

/// (l + 2)(l - 1) - q^2 cos^2 - 4 q cos in the spherical basis, less the first term's value in the
/// row `origin`, which would only add round-off.
BandMatrix angular_operator(int m, double q, int size, int origin) {
  BandMatrix matrix(size);
  const int first = lowest_l(m);
  double mean = cosine_mean(first, m);
  double down = cosine_coupling(first, m);
  double up = cosine_coupling(first + 1, m);
  for (int i = 0, l = first; i < size; ++i, ++l) {
    const double next_mean = cosine_mean(l + 1, m);
    const double next_up = cosine_coupling(l + 2, m);
    matrix[i] = {(i - origin) * (l + first + origin + 1.0) -
                     q * q * (down * down + mean * mean + up * up) - 4 * q * mean,
                 -q * up * (q * (mean + next_mean) + 4), -q * q * up * next_up};
    mean = next_mean;
    down = std::exchange(up, next_up);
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
  const int size = count + expansion_margin(first + count - 1, q);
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
  const int size = index + 1 + (q == 0 ? 0 : expansion_margin(l, q));
  auto pair = band_eigenpair(angular_operator(m, q, size, index), index);
  if (!pair) return spheroidal_harmonics(m, q, index + 1).back();
  return {pair->value + (l + 2.0) * (l - 1) + q * (q - 2 * m), std::move(pair->vector)};
}

}  // namespace gyroflux
