#pragma once

#include "gyroflux/paths/tabulated.hpp"

namespace gyroflux {

/// The functions of a TabulatedPath's spline: the position has three, p four and S six.
std::vector<double> tabulated_values(const SpinningBody& body, bool with_momentum, bool with_spin);
SpinningBody tabulated_body(const std::vector<double>& values);

struct TableFit {
  Spline spline;
  double noise = 0;  ///< what its error may add to psi4
  std::size_t roughest_row = 0;
};

/// psi4 follows the fourth derivative of the path, so rounding in a dense table would swamp it.
/// This is the fit that keeps to the rows within their own scatter and has the best such
/// derivative. `rows` are in ingoing coordinates. `helix` is the helix_pace, and `share` the
/// part that the table has in the path at a time T.
TableFit fit_table(double a, const std::vector<WorldlineEvent>& rows, const WorldlineTable& table,
                   double helix, const std::function<double(double time)>& share);

/// The pace between two rows.
double pace_between(const WorldlineEvent& first, const WorldlineEvent& second, double helix);

inline constexpr std::size_t fewest_table_rows = 40;

}  // namespace gyroflux
