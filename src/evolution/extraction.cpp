#include "gyroflux/evolution/extraction.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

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
    for (int l = 0; l < count_; ++l) {
      harmonics(l, j) = values[l];
      weighted(l, j) = values[l] * rule[j];
    }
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

}  // namespace gyroflux
