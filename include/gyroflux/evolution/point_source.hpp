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

/// The points that a body on the equator at radius r is spread over: order + 4 in each direction.
GridBlock source_block(const Grid& grid, double r);

bool source_fits(const Grid& grid, double r);

/// The grid function whose sum against any polynomial g of degree order + 3 in y and theta equals
/// the sum of weights[j][k] d_y^j d_theta^k g at the body.
SourcePatch point_source(const Grid& grid, double r, const SourceWeights& weights);

}  // namespace gyroflux
