#include "gyroflux/time_domain/grid_choice.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/discrete_operator.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

// Fitted at order 10 and a tolerance of 1e-6. tools/calibration/fit_grid_rules.py reads them from
// here, and fits them again.
constexpr double rows_inside_body = 23;
constexpr double rows_outside_body = 20;  // times r^0.2
constexpr double rows_for_any_wave = 40;
constexpr double rows_per_m = 8;
constexpr double columns_for_source = 21;
constexpr double columns_for_any_wave = 15;
constexpr double columns_per_m = 1.9;
constexpr double horizon_cell = 0.3;  // on 28 columns
constexpr double horizon_cell_per_spin = 0.12;
constexpr double ringing_delay = 70;
constexpr double tail_phase = 20;
constexpr double fit_delay = 135;
constexpr double fit_phase = 9;
// A moving source is wider, and radiates in higher harmonics than its m.
constexpr double rows_for_motion = 8;
constexpr int modes_for_motion = 2;

/// The widest cell in r at the horizon on which no mode grows. High angular harmonics need a narrow
/// one, and so does a high m near a fast-spinning hole.
double widest_horizon_cell(double a, int m, int ntheta) {
  return std::min((horizon_cell - horizon_cell_per_spin * std::abs(a)) *
                      std::min(1.0, std::sqrt(28.0 / ntheta)),
                  4 * std::sqrt(1 - a * a) / std::pow(m, 1.2));
}

}  // namespace

int whole_tiles(double columns) { return 4 * static_cast<int>(std::ceil(columns / 4 - 0.1)); }

int whole_rows(double rows) { return static_cast<int>(std::ceil(std::min(rows, 1e8))); }

GridSpec resolving_grid(const Scales& scales, double tolerance, double scri) {
  if (scales.own_grid) return scales.own_grid(tolerance, scri);
  const int m = scales.m + (scales.moves ? modes_for_motion : 0);
  const double extra_rows = scales.moves ? rows_for_motion : 0;
  const double demand = std::pow(1e-6 / tolerance, 1.0 / automatic_order);
  const int ntheta =
      whole_tiles(std::max({16.0, m + 10.0, columns_for_source * std::pow(demand, 0.7),
                            (columns_for_any_wave + columns_per_m * m) * demand}));
  const double inner_rows = rows_inside_body * std::pow(demand, 0.35) + extra_rows;
  // On coarse grids the error falls more slowly than the order says.
  const double outer_rows = rows_outside_body * std::max(demand, 0.75) *
                            std::pow(scales.outer_radius, 0.2) *
                            std::max(1.0, std::pow(m / 5.0, 0.9));
  const double wave_rows =
      (rows_for_any_wave + (rows_per_m + 2 * std::abs(scales.a)) * m) * std::max(demand, 0.75);
  const auto share_inside = [&](double r) {
    return (r - HyperboloidalSlicing{scales.a}.outer_horizon()) / (r + scri);
  };
  const double rows =
      std::max({inner_rows / share_inside(scales.inner_radius),
                (outer_rows + extra_rows) / (1 - share_inside(scales.outer_radius)), wave_rows});
  return {whole_rows(rows), ntheta, automatic_order, scri};
}

GridSpec grid_for(const Scales& scales, double tolerance, double scri) {
  GridSpec grid = resolving_grid(scales, tolerance, scri);
  const double span = scri + HyperboloidalSlicing{scales.a}.outer_horizon();
  grid.ny = std::max(
      grid.ny, grid.inner_rows +
                   whole_rows(span / widest_horizon_cell(scales.a, scales.m, grid.ntheta) + 1));
  return grid;
}

// A small S draws rows toward the horizon, a large one toward scri.
GridSpec grid_for(const Scales& scales, double tolerance) {
  GridSpec best;
  for (auto exponent = std::lround(4 * std::log2(scales.smallest_scri)); exponent <= 40;
       ++exponent) {
    const GridSpec grid = grid_for(
        scales, tolerance, std::round(8 * std::exp2(static_cast<double>(exponent) / 4)) / 8);
    if (best.ny == 0 || grid.ny <= best.ny) best = grid;
  }
  return best;
}

GridSpec refined(GridSpec grid, double factor) {
  grid.ny = static_cast<int>(std::lround(factor * (grid.ny - grid.inner_rows))) + grid.inner_rows;
  grid.ntheta = whole_tiles(factor * grid.ntheta);
  return grid;
}

double settling_time(const Scales& scales, double tolerance, double faintness) {
  // The fundamental quasinormal mode rings longer the faster the hole spins. The tail that follows
  // falls as (omega tau)^-6.
  const double damping = ringdown_damping(scales.a);
  const double ringing =
      ringing_delay + std::max(std::log(1e3 / tolerance) - faintness, 0.0) / damping;
  const double frequency = std::max(scales.frequency, scales.moves ? 2 * pi / scales.period : 0);
  const double tail = tail_phase * std::pow(1e-6 / tolerance, 1.0 / 6) / frequency;
  return std::hypot(ringing, tail) + 3 * scales.outer_radius + scales.period;
}

// The ramp, of width 8, has the spectrum exp(-(8 gap)^2 / 4) at that distance from the source's
// frequency. The mode of l = m rings at about m times the frequency of the light ring.
double ringing_faintness(const Scales& scales) {
  const double gap = scales.m * light_ring_frequency(scales.a) - scales.frequency;
  return scales.moves || scales.m < 2 ? 0 : std::clamp(16 * gap * gap - 1, 0.0, 14.0);
}

double fitting_time(const Scales& scales, double tolerance) {
  const double demand = std::pow(1e-6 / tolerance, 1.0 / 6);
  return std::hypot(fit_delay + 2.3 * scales.outer_radius, fit_phase * demand / scales.frequency);
}

double time_step(const Scales& scales, const GridSpec& grid) {
  return stable_time_step(Grid(grid, scales.a), scales.m, scales.frequency);
}

double point_steps_per_time(const Scales& scales, const GridSpec& grid) {
  return 1.0 * grid.ny * grid.ntheta / time_step(scales, grid);
}

}  // namespace gyroflux
