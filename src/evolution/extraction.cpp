#include "gyroflux/evolution/extraction.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>

#include "gyroflux/evolution/discrete_operator.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/quadrature.hpp"

namespace gyroflux {

// A least-squares fit under Fejer's weights. It is the usual projection integral where the rule is
// exact, and stays free of aliasing among the fitted l where it is not.
MultipoleProjector::MultipoleProjector(const Grid& grid, int m)
    : count_(std::clamp(grid.ntheta - 1 - lowest_l(m), 2, std::min(grid.ntheta / 2, 24))),
      weights_(count_ * grid.ntheta) {
  const std::vector<double> rule = fejer_weights(grid.ntheta);
  Eigen::MatrixXd harmonics(count_, grid.ntheta);
  Eigen::MatrixXd weighted(count_, grid.ntheta);
  for (int j = 0; j < grid.ntheta; ++j) {
    const std::vector<double> values = spin_harmonics(m, count_, grid.theta(j));
    harmonics.col(j) = Eigen::VectorXd::Map(values.data(), count_);
    weighted.col(j) = harmonics.col(j) * rule[j];
  }
  const Eigen::LDLT<Eigen::MatrixXd> gram(weighted.lazyProduct(harmonics.transpose()));
  for (int j = 0; j < grid.ntheta; ++j) {
    const Eigen::VectorXd column = gram.solve(weighted.col(j));
    for (int l = 0; l < count_; ++l) weights_[l * grid.ntheta + j] = column[l];
  }
}

void MultipoleProjector::project(std::span<const Complex> row,
                                 std::vector<Complex>& multipoles) const {
  for (int l = 0; l < count_; ++l) {
    Complex sum = 0;
    for (std::size_t j = 0; j < row.size(); ++j) sum += weights_[l * row.size() + j] * row[j];
    multipoles.push_back(sum);
  }
}

// Inverse iteration from Y_lm, about its exact eigenvalue.
std::vector<std::vector<double>> grid_harmonics(const Grid& grid, int m, int count) {
  constexpr double shift = 1e-3;  // off that eigenvalue
  constexpr int iterations = 12;
  const int size = grid.ntheta;
  const std::vector<AngularStencil> stencils = angular_stencils(grid, m);
  const std::vector<double> rule = fejer_weights(size);
  Eigen::MatrixXd angular = Eigen::MatrixXd::Zero(size, size);
  Eigen::MatrixXd exact(size, count);
  for (int j = 0; j < size; ++j) {
    for (int k = 0; k <= grid.order; ++k) {
      const int column = j + k - grid.order / 2;
      const int image = column < 0 ? -1 - column : std::min(column, 2 * size - 1 - column);
      angular(j, image) += (image != column && m % 2 != 0 ? -1 : 1) * stencils[j][k];
    }
    const std::vector<double> values = spin_harmonics(m, count, grid.theta(j));
    for (int n = 0; n < count; ++n) exact(j, n) = values[n];
  }
  std::vector<std::vector<double>> harmonics;
  for (int n = 0; n < count; ++n) {
    const int l = lowest_l(m) + n;
    Eigen::MatrixXd shifted = angular;
    shifted.diagonal().array() -= (l + 2) * (l - 1) + shift;
    const Eigen::PartialPivLU<Eigen::MatrixXd> solver(shifted);
    Eigen::VectorXd vector = exact.col(n);
    for (int pass = 0; pass < iterations; ++pass) {
      vector = solver.solve(vector).eval();
      double share = 0;
      for (int j = 0; j < size; ++j) share += 2 * pi * rule[j] * exact(j, n) * vector[j];
      vector /= share;
    }
    harmonics.emplace_back(vector.data(), vector.data() + size);
  }
  return harmonics;
}

}  // namespace gyroflux
