#pragma once

#include <array>
#include <vector>

#include "gyroflux/evolution/grid.hpp"

// The Teukolsky equation on the grid, in the form
//   (inertia_i - a^2 sin^2 theta_j) dPi/dtau + (radial terms)_i + (angular terms)_j = s.
namespace gyroflux {

inline constexpr int highest_order = 10;

/// The damping rate of the shortest wave in y. It follows the light speed at scri, and is
/// 0.5 / dy for S = 10.
double dissipation_rate(const Grid& grid);

/// The potential m^2 / sin^2 would set the time step from columns next to the poles, where the
/// field is vanishingly small. There the angular terms are scaled by a factor f < 1. That shifts an
/// angular eigenvalue by (1/f - 1) times the column's share of the harmonic's norm, so f is kept
/// large enough for the shift to stay far below the truncation error.
double pole_softening(const Grid& grid, int m, int column);

/// Every term of one row that is not angular, as weights on neighbouring rows. Near the horizon and
/// scri the stencils shift inward instead of taking a boundary condition.
struct RadialStencil {
  int psi_offset = 0;  ///< the first of the order + 1 rows of psi, from this row
  int pi_offset = 0;   ///< the first of the order + 3 rows of Pi
  double inertia = 0;
  double pi_imag = 0;  ///< on this row alone
  std::array<double, highest_order + 1> psi_real{};
  std::array<double, highest_order + 1> psi_imag{};
  std::array<double, highest_order + 3> pi_real{};
};

std::vector<RadialStencil> radial_stencils(const Grid& grid, int m, int first_row, int rows);

/// The weights of psi on the order + 1 columns around one column.
using AngularStencil = std::array<double, highest_order + 1>;

std::vector<AngularStencil> angular_stencils(const Grid& grid, int m);

/// The largest stable step of RK4 for the field psi exp(i frame_frequency tau).
double stable_time_step(const Grid& grid, int m, double frame_frequency);

}  // namespace gyroflux
