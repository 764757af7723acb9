#pragma once

namespace gyroflux {

/// A (y, theta) grid on the HH_S slices, and its finite-difference order: 4, 6, 8 or 10.
struct GridSpec {
  int ny = 0;
  int ntheta = 0;
  int order = 8;
  double scri = 10;    ///< S
  int inner_rows = 0;  ///< of the ny, those inside the horizon, for a body that comes near it

  bool operator==(const GridSpec&) const = default;
};

/// How many ranks share a grid in each direction. Zeros leave the choice to the solver.
struct RankSplit {
  int y = 0;
  int theta = 0;
};

}  // namespace gyroflux
