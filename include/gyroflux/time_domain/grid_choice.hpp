#pragma once

#include "gyroflux/input/grid_spec.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"

// First guesses at what an orbit needs. They set the cost alone: errors are always measured.
namespace gyroflux {

/// The share of the tolerance that the start-up transient may take.
inline constexpr double transient_share = 0.3;

/// A point costs little more than at order 8, and fewer are needed.
inline constexpr int automatic_order = 10;

/// The cheapest stable grid on which the fluxes should be within `tolerance`.
GridSpec grid_for(const CircularOrbit& orbit, int m, double tolerance);

/// The same at a given S.
GridSpec grid_for(const CircularOrbit& orbit, int m, double tolerance, double scri);

/// The same with no regard to stability.
GridSpec resolving_grid(const CircularOrbit& orbit, int m, double tolerance, double scri);

/// `grid` with about `factor` times the points in each direction.
GridSpec refined(GridSpec grid, double factor);

/// The tau by which the transient should be within its share of `tolerance`.
double settling_time(const CircularOrbit& orbit, int m, double tolerance);

/// Grid points times time steps, per unit of tau.
double point_steps_per_time(const CircularOrbit& orbit, int m, const GridSpec& grid);

/// The relative error of a flux that round-off alone is expected to cause.
inline double round_off_error(const GridSpec& grid) { return 4e-15 * grid.ny * grid.ny; }

}  // namespace gyroflux
