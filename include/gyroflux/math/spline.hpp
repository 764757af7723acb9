#pragma once

#include <span>
#include <vector>

namespace gyroflux {

/// Several functions of one variable, as B-splines on common knots.
struct Spline {
  static constexpr int degree = 9;

  std::vector<double> knots;         ///< the two ends stand degree + 1 times
  std::vector<double> coefficients;  ///< B-spline by B-spline

  std::size_t splines() const { return knots.size() - degree - 1; }
  std::size_t functions() const { return coefficients.size() / splines(); }

  /// This derivative of every function.
  std::vector<double> at(double x, int derivative = 0) const;
};

/// The least-squares fit to `values`, which holds all functions at each of the rising `sites` in
/// turn. It has one B-spline for each of `marks`, which run from the first site to the last, are
/// more than `degree`, and are sparser than the sites.
Spline fit_spline(std::span<const double> sites, std::span<const double> values,
                  std::span<const double> marks);

}  // namespace gyroflux
