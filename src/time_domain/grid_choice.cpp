#include "gyroflux/time_domain/grid_choice.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/discrete_operator.hpp"

// The constants are fitted to resolution scans and spectra of the discrete operator at order 10.
namespace gyroflux {
namespace {

/// Whole AVX2 tiles cost no more than partly filled ones.
int whole_tiles(double columns) { return 4 * static_cast<int>(std::ceil(columns / 4 - 0.1)); }

int whole_rows(double rows) { return static_cast<int>(std::ceil(std::min(rows, 1e8))); }

/// The widest cell in r at the horizon on which no mode grows. High angular harmonics need a narrow
/// one, and so does a high m near a fast-spinning hole.
double widest_horizon_cell(double a, int m, int ntheta) {
  return std::min((0.3 - 0.12 * std::abs(a)) * std::min(1.0, std::sqrt(28.0 / ntheta)),
                  4 * std::sqrt(1 - a * a) / std::pow(m, 1.2));
}

}  // namespace

GridSpec resolving_grid(const CircularOrbit& orbit, int m, double tolerance, double scri) {
  const double demand = std::pow(1e-6 / tolerance, 1.0 / automatic_order);
  const int ntheta =
      whole_tiles(std::max({16.0, m + 10.0, 21 * std::pow(demand, 0.7), (15 + 1.9 * m) * demand}));
  const double inner_rows = 23 * std::pow(demand, 0.35);
  // On coarse grids the error falls more slowly than the order says.
  const double outer_rows =
      20 * std::max(demand, 0.75) * std::pow(orbit.r, 0.2) * std::max(1.0, std::pow(m / 5.0, 0.9));
  const double wave_rows = (40 + (8 + 2 * std::abs(orbit.a)) * m) * std::max(demand, 0.75);
  const double inside =
      (orbit.r - HyperboloidalSlicing{orbit.a}.outer_horizon()) / (orbit.r + scri);
  const double rows = std::max({inner_rows / inside, outer_rows / (1 - inside), wave_rows});
  return {whole_rows(rows), ntheta, automatic_order, scri};
}

GridSpec grid_for(const CircularOrbit& orbit, int m, double tolerance, double scri) {
  GridSpec grid = resolving_grid(orbit, m, tolerance, scri);
  const double span = scri + HyperboloidalSlicing{orbit.a}.outer_horizon();
  grid.ny = std::max(grid.ny, whole_rows(span / widest_horizon_cell(orbit.a, m, grid.ntheta) + 1));
  return grid;
}

// A small S draws rows toward the horizon, a large one toward scri.
GridSpec grid_for(const CircularOrbit& orbit, int m, double tolerance) {
  GridSpec best;
  for (int exponent = -4; exponent <= 40; ++exponent) {
    const GridSpec grid =
        grid_for(orbit, m, tolerance, std::round(8 * std::exp2(exponent / 4.0)) / 8);
    if (best.ny == 0 || grid.ny <= best.ny) best = grid;
  }
  return best;
}

GridSpec refined(GridSpec grid, double factor) {
  grid.ny = static_cast<int>(std::lround(factor * grid.ny));
  grid.ntheta = whole_tiles(factor * grid.ntheta);
  return grid;
}

double settling_time(const CircularOrbit& orbit, int m, double tolerance) {
  // The fundamental quasinormal mode rings longer the faster the hole spins. The tail that follows
  // falls as (omega tau)^-6.
  const double damping = std::min(0.089, 0.14 * std::pow(1 - orbit.a * orbit.a, 0.4));
  const double ringing = 70 + std::log(1e3 / tolerance) / damping;
  const double tail = 20 * std::pow(1e-6 / tolerance, 1.0 / 6) / (m * orbit.omega);
  return std::hypot(ringing, tail) + 3 * orbit.r;
}

double point_steps_per_time(const CircularOrbit& orbit, int m, const GridSpec& grid) {
  return 1.0 * grid.ny * grid.ntheta / stable_time_step(Grid(grid, orbit.a), m, m * orbit.omega);
}

}  // namespace gyroflux
