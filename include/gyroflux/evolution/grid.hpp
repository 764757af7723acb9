#pragma once

#include "gyroflux/input/grid_spec.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {

/// Uniform in y from the horizon (row 0) to scri (row ny - 1), and staggered in theta, so that no
/// column lies on a pole.
struct Grid : GridSpec {
  HyperboloidalSlicing slicing;
  double dy;
  double dtheta;

  Grid(const GridSpec& spec, double a)
      : GridSpec(spec),
        slicing{a, spec.scri},
        dy((scri - slicing.y(slicing.outer_horizon())) / (ny - 1)),
        dtheta(pi / ntheta) {}

  double y(int row) const { return scri - (ny - 1 - row) * dy; }
  double theta(int column) const { return (column + 0.5) * dtheta; }

  /// The fractional row at a Boyer-Lindquist radius.
  double row_at(double r) const { return ny - 1 - (scri - slicing.y(r)) / dy; }
};

/// How far the widest stencil, that of the dissipation, reaches.
constexpr int ghost_width(int order) { return order / 2 + 1; }

}  // namespace gyroflux
