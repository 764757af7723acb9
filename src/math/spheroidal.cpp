#include "gyroflux/math/spheroidal.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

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

/// The lower triangle of (l + 2)(l - 1) - q^2 cos^2 - 4 q cos in the spherical basis, less the
/// first term's lowest value, which would only add round-off.
Eigen::MatrixXd angular_operator(int m, double q, int size) {
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(size, size);
  for (int i = 0, l = lowest_l(m); i < size; ++i, ++l) {
    const double mean = cosine_mean(l, m);
    const double down = cosine_coupling(l, m);
    const double up = cosine_coupling(l + 1, m);
    matrix(i, i) =
        i * (2.0 * l + 1 - i) - q * q * (down * down + mean * mean + up * up) - 4 * q * mean;
    if (i + 1 < size) matrix(i + 1, i) = -q * up * (q * (mean + cosine_mean(l + 1, m)) + 4);
    if (i + 2 < size) matrix(i + 2, i) = -q * q * up * cosine_coupling(l + 2, m);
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
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(angular_operator(m, q, size));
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

}  // namespace gyroflux
