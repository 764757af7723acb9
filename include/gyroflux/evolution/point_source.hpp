#pragma once

#include <functional>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/grid.hpp"
#include "gyroflux/source/source_weights.hpp"

namespace gyroflux {

/// A source's contribution to dPi/dtau on the few points where it is not zero, row by row.
struct SourcePatch {
  GridBlock block;
  std::vector<Complex> values;
};

/// The source at one time, in the evolution's frame: `amplitude` times `patch`. The patch must stay
/// valid for a time step.
struct SourceValue {
  const SourcePatch* patch = nullptr;
  double amplitude = 0;
};

using Source = std::function<SourceValue(double tau)>;

/// How many points a body at rest is spread over, in each direction.
constexpr int source_points(int order) { return order + 4; }

/// The points around a body on the equator at radius r.
GridBlock source_block(const Grid& grid, double r, int rows);

bool source_fits(const Grid& grid, double r, int rows);

/// What the source at this point is divided by, to become a rate of Pi.
double source_divisor(const Grid& grid, int row, int column);

/// The grid function whose sum against any polynomial g of degree order + 3 in y and theta equals
/// the sum of weights[j][k] d_y^j d_theta^k g at the body.
template <std::size_t Size>
SourcePatch point_source(const Grid& grid, double r, const WeightTable<Size>& weights);

}  // namespace gyroflux
