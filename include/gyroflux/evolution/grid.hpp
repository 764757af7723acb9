#pragma once

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/request/grid_spec.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {

/// Uniform in y from the horizon (row inner_rows) to scri (row ny - 1), and staggered in theta, so
/// that no column lies on a pole.
struct Grid : GridSpec {
  static constexpr int level_depth = 9;
  /// Whatever changes near the horizon does so over this many rows, or it would radiate.
  static constexpr int smooth_rows = 3;

  HyperboloidalSlicing slicing;
  double dy;
  double dtheta;

  Grid(const GridSpec& spec, double a)
      : GridSpec(spec),
        slicing{a, spec.scri},
        dy((scri - slicing.y(slicing.outer_horizon())) / (ny - 1 - inner_rows)),
        dtheta(pi / ntheta) {}

  double y(int row) const { return scri - (ny - 1 - row) * dy; }
  /// Where a row's coefficients are taken. Inside the horizon that levels off, which keeps the
  /// inner horizon away.
  double level_y(int row) const {
    if (inner_rows == 0) return y(row);
    return y(row) + dy * smooth_excess(inner_rows - row - level_depth, smooth_rows);
  }
  double theta(int column) const { return (column + 0.5) * dtheta; }

  /// The fractional row at a Boyer-Lindquist radius.
  double row_at(double r) const { return ny - 1 - (scri - slicing.y(r)) / dy; }
};

/// How far the widest stencil, that of the dissipation, reaches.
constexpr int ghost_width(int order) { return order / 2 + 1; }

}  // namespace gyroflux
