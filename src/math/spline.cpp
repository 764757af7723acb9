#include "gyroflux/math/spline.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>

namespace gyroflux {
namespace {

constexpr int degree = Spline::degree;

/// The B-splines that are not zero at a point.
struct Basis {
  std::size_t first = 0;
  std::array<double, degree + 1> values{1};
};

// The recurrence of Cox and de Boor. Its last steps take differences, for a derivative.
Basis basis_at(const std::vector<double>& knots, double x, int derivative) {
  const auto above = std::upper_bound(knots.begin() + degree + 1, knots.end() - degree - 1, x);
  Basis basis{static_cast<std::size_t>(above - knots.begin() - degree - 1)};
  for (int order = 1; order <= degree; ++order) {
    const bool differences = order > degree - derivative;
    double carried = 0;
    for (int i = 0; i < order; ++i) {
      const double left = above[i - order];
      const double right = above[i];
      const double share = basis.values[i] / (right - left);
      basis.values[i] = carried + share * (differences ? -order : right - x);
      carried = share * (differences ? order : x - left);
    }
    basis.values[order] = carried;
  }
  return basis;
}

}  // namespace

std::vector<double> Spline::at(double x, int derivative) const {
  const Basis basis = basis_at(knots, x, derivative);
  std::vector<double> values(functions());
  const double* coefficient = &coefficients[basis.first * values.size()];
  for (const double share : basis.values) {
    for (double& value : values) value += share * *coefficient++;
  }
  return values;
}

Spline fit_spline(std::span<const double> sites, std::span<const double> values,
                  std::span<const double> marks) {
  constexpr int unmarked = (degree + 1) / 2;
  const std::size_t functions = values.size() / sites.size();
  const auto count = static_cast<int>(marks.size());
  Spline spline{std::vector(degree + 1, marks.front()), std::vector<double>(count * functions)};
  spline.knots.insert(spline.knots.end(), marks.begin() + unmarked, marks.end() - unmarked);
  spline.knots.insert(spline.knots.end(), degree + 1, marks.back());

  std::vector<Basis> bases;
  bases.reserve(sites.size());
  std::vector<std::array<double, degree + 1>> band(count);
  for (const double site : sites) {
    const Basis& basis = bases.emplace_back(basis_at(spline.knots, site, 0));
    for (int i = 0; i <= degree; ++i) {
      for (int k = i; k <= degree; ++k)
        band[basis.first + i][k - i] += basis.values[i] * basis.values[k];
    }
  }
  using Matrix = Eigen::SparseMatrix<double>;
  Matrix normal(count, count);
  for (int i = 0; i < count; ++i) {
    normal.startVec(i);
    for (int k = i; k <= i + degree && k < count; ++k) normal.insertBack(k, i) = band[i][k - i];
  }
  normal.finalize();
  const Eigen::SimplicialLDLT<Matrix, Eigen::Lower, Eigen::NaturalOrdering<int>> solver(normal);

  // The normal equations lose digits, which fitting the residual again wins back.
  for (int pass = 0; pass < 3; ++pass) {
    for (std::size_t function = 0; function < functions; ++function) {
      const auto coefficient = [&](std::size_t i) -> double& {
        return spline.coefficients[i * functions + function];
      };
      Eigen::VectorXd load = Eigen::VectorXd::Zero(count);
      for (std::size_t site = 0; site < sites.size(); ++site) {
        const auto& [first, shares] = bases[site];
        double residual = values[site * functions + function];
        for (int i = 0; i <= degree; ++i) residual -= shares[i] * coefficient(first + i);
        for (int i = 0; i <= degree; ++i) load[first + i] += shares[i] * residual;
      }
      const Eigen::VectorXd change = solver.solve(load);
      for (int i = 0; i < count; ++i) coefficient(i) += change[i];
    }
  }
  return spline;
}

}  // namespace gyroflux
