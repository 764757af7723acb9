#include "gyroflux/evolution/discrete_operator.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/math/stencil.hpp"

namespace gyroflux {
namespace {

/// The largest symbols of the centred first and second differences, for orders 4, 6, 8 and 10.
constexpr std::array first_symbol = {1.373, 1.586, 1.731, 1.838};
constexpr std::array second_symbol = {5.334, 6.045, 6.502, 6.827};
/// Well above the largest second symbol.
constexpr double inner_stiffness = 11;
constexpr double damping_per_crossing = 0.74;  // in the time that light at scri takes over a row
constexpr double damping_per_step = 1.8;       // RK4 is stable to 2.78 on the real axis

std::size_t order_index(const Grid& grid) { return grid.order / 2 - 2; }

/// (-d2 / 4)^reach, with d2 the undivided second difference.
std::vector<double> dissipation_weights(int reach) {
  std::vector<double> weights(2 * reach + 1);
  weights[0] = std::pow(-0.25, reach);
  for (int k = 1; k <= 2 * reach; ++k) weights[k] = -weights[k - 1] * (2 * reach - k + 1) / k;
  return weights;
}

double angular_potential(int m, double theta) {
  return std::pow((m - 2 * std::cos(theta)) / std::sin(theta), 2) + 2;
}

/// yy over the depth in rows below the horizon, where both vanish.
double yy_per_row(const Grid& grid, double depth) {
  if (std::abs(depth) < 1e-4) depth = 1e-4;
  return grid.slicing.teukolsky(0, grid.y(grid.inner_rows) - depth * grid.dy).yy / depth;
}

/// An estimate from above of the angular operator's largest eigenvalue.
double angular_radius(const Grid& grid, int m) {
  const double differences = second_symbol[order_index(grid)] / (grid.dtheta * grid.dtheta);
  double radius = 0;
  for (int j = 0; j < grid.ntheta; ++j) {
    radius = std::max(
        radius, pole_softening(grid, m, j) * (differences + angular_potential(m, grid.theta(j))));
  }
  return radius;
}

}  // namespace

double dissipation_rate(const Grid& grid) {
  const TeukolskyCoefficients scri = grid.slicing.teukolsky(0, grid.scri);
  return damping_per_crossing * scri.ty / scri.tt / grid.dy;
}

double pole_softening(const Grid& grid, int m, int column) {
  const double theta = grid.theta(column);
  const int north = std::abs(m - 2);
  const int south = std::abs(m + 2);
  const double log_beta =
      std::lgamma(north + 1) + std::lgamma(south + 1) - std::lgamma(north + south + 2);
  const double share = std::exp(2 * north * std::log(std::sin(theta / 2)) +
                                2 * south * std::log(std::cos(theta / 2)) - log_beta) *
                       std::sin(theta) * grid.dtheta / 2;
  const double allowed_shift = 1e-9 * std::pow(20.0 / grid.ntheta, 8);
  const double ceiling = 8 / (grid.dtheta * grid.dtheta);
  return std::min(1.0,
                  std::max(ceiling / angular_potential(m, theta), share / (share + allowed_shift)));
}

std::vector<RadialStencil> radial_stencils(const Grid& grid, int m, int first_row, int rows) {
  const int p = grid.order;
  const int reach = ghost_width(p);
  const std::vector<double> dissipation = dissipation_weights(reach);
  const std::vector<double> stiffening = dissipation_weights(p / 2);
  std::vector<std::vector<double>> first;
  std::vector<std::vector<double>> second;
  for (int centre = 0; centre <= p; ++centre) {
    first.push_back(stencil_weights(p + 1, centre, 1));
    second.push_back(stencil_weights(p + 1, centre, 2));
  }

  // A body that sinks slowly through the horizon stirs up short waves there, which it lengthens. So
  // a grid that reaches inside is damped as strongly as its time step allows.
  const double damping =
      std::max(dissipation_rate(grid),
               grid.inner_rows > 0 ? damping_per_step / stable_time_step(grid, m, 0) : 0);

  std::vector<RadialStencil> stencils(rows);
  for (int i = first_row; i < first_row + rows; ++i) {
    TeukolskyCoefficients c = grid.slicing.teukolsky(m, grid.level_y(i));
    const bool reaches_inside = grid.inner_rows > 0;
    if (reaches_inside && i < p / 2) c.yy = 0;
    RadialStencil& row = stencils[i - first_row];
    row.psi_offset = std::clamp(i - p / 2, 0, grid.ny - p - 1) - i;
    row.pi_offset = std::clamp(i - reach, 0, grid.ny - p - 3) - i;
    row.inertia = c.tt;
    const int centre = -row.psi_offset;
    for (int k = 0; k <= p; ++k) {
      const double d1 = first[centre][k] / grid.dy;
      row.psi_real[k] = c.yy * second[centre][k] / (grid.dy * grid.dy) + c.y.real() * d1;
      row.psi_imag[k] = c.y.imag() * d1;
      row.pi_real[k + row.psi_offset - row.pi_offset] = c.ty * d1;
    }
    // Inside the horizon yy > 0, and the shortest wave would grow whatever the damping of Pi.
    if (reaches_inside && centre == p / 2) {
      // yy in proportion to the depth, with the corner at the horizon rounded off.
      const double depth = (grid.y(grid.inner_rows) - grid.level_y(i)) / grid.dy;
      const double stiffness = yy_per_row(grid, depth) * smooth_excess(depth, Grid::smooth_rows);
      for (int k = 0; k <= p; ++k) {
        row.psi_real[k] += inner_stiffness * stiffness / (grid.dy * grid.dy) * stiffening[k];
      }
    }
    row.psi_real[centre] += c.field.real();
    row.psi_imag[centre] += c.field.imag();
    row.pi_real[-row.pi_offset] += c.t.real();
    row.pi_imag = c.t.imag();
    // On Pi only: damping psi as well lets grid-scale waves carry the body's near field to scri.
    if (row.pi_offset == -reach) {
      const double strength = c.tt * damping;
      for (int k = 0; k <= 2 * reach; ++k) row.pi_real[k] += strength * dissipation[k];
    }
  }
  return stencils;
}

std::vector<AngularStencil> angular_stencils(const Grid& grid, int m) {
  const int centre = grid.order / 2;
  const std::vector<double> first = stencil_weights(grid.order + 1, centre, 1);
  const std::vector<double> second = stencil_weights(grid.order + 1, centre, 2);
  std::vector<AngularStencil> stencils(grid.ntheta);
  for (int j = 0; j < grid.ntheta; ++j) {
    const double theta = grid.theta(j);
    const double softening = pole_softening(grid, m, j);
    for (int k = 0; k <= grid.order; ++k) {
      stencils[j][k] =
          -softening * (second[k] / grid.dtheta + first[k] / std::tan(theta)) / grid.dtheta;
    }
    stencils[j][centre] += softening * angular_potential(m, theta);
  }
  return stencils;
}

double stable_time_step(const Grid& grid, int m, double frame_frequency) {
  const double a = grid.slicing.a;
  const double k1 = first_symbol[order_index(grid)] / grid.dy;
  const double k2 = second_symbol[order_index(grid)] / (grid.dy * grid.dy);
  const double angular = angular_radius(grid, m);
  // With frozen coefficients a frequency w solves inertia w^2 = 2 drift w + stiffness.
  constexpr int probes = 32;
  double fastest = 0;
  for (int n = 0; n <= probes; ++n) {
    const double y = grid.level_y(0) + (grid.scri - grid.level_y(0)) * n / probes;
    const TeukolskyCoefficients c = grid.slicing.teukolsky(m, y);
    const double inertia = c.tt - a * a;
    const double drift = (std::abs(c.ty) * k1 + std::abs(c.t) + 4 * std::abs(a)) / (2 * inertia);
    const double stiffness = std::abs(c.yy) * k2 + std::abs(c.y) * k1 + std::abs(c.field) + angular;
    fastest = std::max(fastest, drift + std::sqrt(drift * drift + stiffness / inertia));
  }
  constexpr double rk4_reach = 2.7;  // of 2.83 along the imaginary axis
  return rk4_reach / (fastest + std::abs(frame_frequency));
}

}  // namespace gyroflux
