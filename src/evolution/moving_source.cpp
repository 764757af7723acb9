#include "gyroflux/evolution/moving_source.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/extraction.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/stencil.hpp"

namespace gyroflux {
namespace {

using Filter = std::array<double, 2 * filter_reach + 1>;

// The spline's symbol is (sin(k/2) / (k/2))^n, and that of -d2/4 is s = sin^2(k/2). So the filter
// is the Taylor series of (arcsin(sqrt s) / sqrt s)^n in -d2/4.
constexpr Filter make_filter() {
  std::array<double, filter_reach + 1> arcsine{1};
  for (int j = 1; j <= filter_reach; ++j) {
    arcsine[j] = arcsine[j - 1] * (2 * j - 1) * (2 * j - 1) / (2 * j * (2 * j + 1));
  }
  std::array<double, filter_reach + 1> series{1};
  for (int factor = 0; factor < spline_order; ++factor) {
    for (int j = filter_reach; j > 0; --j) {
      for (int i = 1; i <= j; ++i) series[j] += arcsine[i] * series[j - i];
    }
  }
  Filter filter{};
  for (int j = filter_reach; j >= 0; --j) {
    const Filter inner = filter;
    for (int i = 0; i <= 2 * filter_reach; ++i) {
      filter[i] = inner[i] / 2 -
                  ((i > 0 ? inner[i - 1] : 0) + (i < 2 * filter_reach ? inner[i + 1] : 0)) / 4;
    }
    filter[filter_reach] += series[j];
  }
  return filter;
}

constexpr Filter filter = make_filter();

}  // namespace

RowKernel row_kernel(double fraction) {
  RowKernel kernel{};
  // After the pass for one order, spline[i + 1] is that B-spline's weight on the i-th of its rows.
  std::array<double, spline_order + 2> spline{0, 1};
  for (int order = 2; order <= spline_order; ++order) {
    const double share = 1.0 / (order - 1);
    for (int i = order - 1; i >= 0; --i) {
      spline[i + 1] =
          share * ((fraction + (order - 1 - i)) * spline[i] + (i + 1 - fraction) * spline[i + 1]);
    }
    // A derivative is a difference of the spline of one order less.
    const int derivative = spline_order - order;
    if (derivative > 3) continue;
    auto weights = spline;
    for (int taken = 0; taken < derivative; ++taken) {
      for (int i = spline_order; i > 0; --i) weights[i] = weights[i - 1] - weights[i];
    }
    for (int i = 0; i < spline_order; ++i) {
      for (std::size_t k = 0; k < filter.size(); ++k)
        kernel[derivative][i + k] += weights[i + 1] * filter[k];
    }
  }
  return kernel;
}

// With more, those that the columns barely resolve spoil the lowest on Kerr.
int source_harmonics(const GridSpec& grid) { return std::clamp(grid.ntheta / 4, 3, 24); }

MovingSource::MovingSource(const Grid& grid, int m, int columns)
    : grid_(grid), m_(m), first_column_((grid.ntheta - columns) / 2), columns_(columns) {
  for (int row = 0; row < grid.ny; ++row) {
    for (int j = 0; j < columns_; ++j)
      factors_.push_back(1 / source_divisor(grid, row, first_column_ + j));
  }
}

MovingSource::MovingSource(const Grid& grid) : MovingSource(grid, -1, source_points(grid.order)) {
  for (int k = 0; k <= 3; ++k) {
    shapes_.push_back(stencil_weights(columns_, (grid.ntheta - 1) / 2.0 - first_column_, k));
    for (double& weight : shapes_.back()) weight /= std::pow(grid.dtheta, k + 1);
  }
}

MovingSource::MovingSource(const Grid& grid, int m) : MovingSource(grid, m, grid.ntheta) {
  shapes_ = grid_harmonics(grid, m, source_harmonics(grid));
  for (std::vector<double>& shape : shapes_) {
    for (int j = 0; j < columns_; ++j) shape[j] *= 2 * pi * std::sin(grid.theta(j));
  }
}

void MovingSource::add_shape(int j, Complex weight, const std::vector<double>& shape) {
  double* across = across_[j].data();
  for (int column = 0; column < columns_; ++column) {
    across[2 * column] += weight.real() * shape[column];
    across[2 * column + 1] += weight.imag() * shape[column];
  }
}

void MovingSource::spread(const MovingBody& body, SourcePatch& patch) {
  const double place = grid_.ny - 1 - (grid_.scri - body.y) / grid_.dy;
  // At a turning point, rounding may put the body a hair beyond the rows that were checked.
  const int first_row = std::clamp(static_cast<int>(place) + 1 - moving_source_rows / 2, 0,
                                   grid_.ny - moving_source_rows);
  const RowKernel kernel = row_kernel(place - (first_row - 1 + 0.5 * moving_source_rows));
  patch.block = {first_row, first_column_, moving_source_rows, columns_};
  patch.values.resize(patch.block.points());

  const auto harmonics =
      m_ < 0 ? std::vector<std::array<double, 4>>()
             : harmonic_derivatives(m_, static_cast<int>(shapes_.size()), pi / 2 + body.latitude);
  double scale = 1 / grid_.dy;
  for (int j = 0; j <= 3; ++j, scale /= grid_.dy) {
    across_[j].assign(2 * columns_, 0);
    for (int k = 0; m_ < 0 && j + k <= 3; ++k) add_shape(j, scale * body.weights[j][k], shapes_[k]);
    for (std::size_t l = 0; l < harmonics.size(); ++l) {
      Complex weight = 0;
      for (int k = 0; j + k <= 3; ++k) weight += body.weights[j][k] * harmonics[l][k];
      add_shape(j, scale * weight, shapes_[l]);
    }
  }
  const std::array<const double*, 4> across = {across_[0].data(), across_[1].data(),
                                               across_[2].data(), across_[3].data()};
  for (int i = 0; i < moving_source_rows; ++i) {
    auto* values = reinterpret_cast<double*>(&patch.values[i * columns_]);
    const double* factors = &factors_[(first_row + i) * columns_];
    for (int column = 0; column < columns_; ++column) {
      for (int n = 2 * column; n < 2 * column + 2; ++n) {
        values[n] = factors[column] * (kernel[0][i] * across[0][n] + kernel[1][i] * across[1][n] +
                                       kernel[2][i] * across[2][n] + kernel[3][i] * across[3][n]);
      }
    }
  }
}

}  // namespace gyroflux
