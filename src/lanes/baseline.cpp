#include "baseline_pack.hpp"
#include "lane_solver.hpp"

std::unique_ptr<gyroflux::BatchSolver> gyroflux::baseline_solver(SampledOrbit& orbit, int m) {
  return std::unique_ptr<BatchSolver>(new_solver(orbit, m));
}
