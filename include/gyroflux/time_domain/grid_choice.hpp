#pragma once

#include <functional>

#include "gyroflux/request/grid_spec.hpp"

// First guesses at what a case needs. They set the cost alone: errors are always measured.
namespace gyroflux {

/// The sizes of one mode of one path that decide its grids and its duration.
struct Scales {
  double a = 0;
  int m = 0;
  double frequency = 0;  ///< of the frame that the field is evolved in
  double inner_radius = 0;
  double outer_radius = 0;
  double period = 0;        ///< of the source in that frame; zero if it is constant there
  int harmonics = 1;        ///< of that period, which the waves are measured in
  bool moves = false;       ///< whether the source crosses the grid's cells
  double start_radius = 0;  ///< where it is switched on, if that is further out; it need only fit
  int inner_rows = 0;       ///< that a grid needs inside the horizon
  double smallest_scri = 0.5;
  /// Stands in for the rule of resolving_grid, which is that of an orbit.
  std::function<GridSpec(double tolerance, double scri)> own_grid = nullptr;
};

/// The share of the tolerance that the start-up transient may take.
inline constexpr double transient_share = 0.3;

/// A point costs little more than at order 8, and fewer are needed.
inline constexpr int automatic_order = 10;

/// Rounded up. Whole AVX2 tiles cost no more than partly filled ones.
int whole_tiles(double columns);
int whole_rows(double rows);

/// The cheapest stable grid on which the fluxes should be within `tolerance`.
GridSpec grid_for(const Scales& scales, double tolerance);

/// The same at a given S.
GridSpec grid_for(const Scales& scales, double tolerance, double scri);

/// The same with no regard to stability.
GridSpec resolving_grid(const Scales& scales, double tolerance, double scri);

/// `grid` with about `factor` times the points in each direction.
GridSpec refined(GridSpec grid, double factor);

/// The tau by which the transient should be within its share of `tolerance`.
/// `faintness` is the logarithm of how much less the hole rings than it may.
double settling_time(const Scales& scales, double tolerance, double faintness = 0);

/// The likely faintness, for estimates.
double ringing_faintness(const Scales& scales);

/// The tau by which a fit of the start-up tells what a circle's waves will settle to.
double fitting_time(const Scales& scales, double tolerance);

double time_step(const Scales& scales, const GridSpec& grid);

/// Grid points times time steps, per unit of tau.
double point_steps_per_time(const Scales& scales, const GridSpec& grid);

/// The relative error of a flux that round-off alone is expected to cause.
inline double round_off_error(const GridSpec& grid) { return 4e-15 * grid.ny * grid.ny; }

}  // namespace gyroflux
