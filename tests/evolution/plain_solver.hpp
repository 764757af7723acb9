#pragma once

#include <petscts.h>

#include <functional>
#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/grid.hpp"

namespace gyroflux::testing {

/// The same discrete equation written the plain way, on one rank: PETSc's TS with RK4,
/// DMGlobalToLocal and one loop per derivative. It is the reference for the tuned kernel.
class PlainSolver {
 public:
  /// dPi/dtau gains source(tau, row, column), if there is one.
  using PointSource = std::function<Complex(double, int, int)>;

  PlainSolver(const Grid& grid, int m, double frame_frequency, PointSource source = {});
  ~PlainSolver();
  PlainSolver(const PlainSolver&) = delete;
  PlainSolver& operator=(const PlainSolver&) = delete;

  /// Takes `steps` steps from tau = 0.
  BlockField evolve(BlockField field, double dt, int steps);

 private:
  struct Point {
    Complex psi, pi;
  };
  void rates(double tau, Vec state, Vec result) const;

  Grid grid_;
  int m_;
  double frame_frequency_;
  PointSource source_;
  std::vector<TeukolskyCoefficients> coefficients_;
  std::vector<std::vector<double>> first_, second_;  ///< by the position of the centre
  std::vector<double> dissipation_, cosine_, sine_, cotangent_, potential_, softening_;
  DM da_ = nullptr;
  TS ts_ = nullptr;
  Vec state_ = nullptr;
  Vec ghosted_ = nullptr;
};

}  // namespace gyroflux::testing
