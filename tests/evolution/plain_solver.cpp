#include "evolution/plain_solver.hpp"

#include <petscdmda.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/discrete_operator.hpp"
#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/math/stencil.hpp"

namespace gyroflux::testing {

PlainSolver::PlainSolver(const Grid& grid, int m, double frame_frequency, PointSource source)
    : grid_(grid), m_(m), frame_frequency_(frame_frequency), source_(std::move(source)) {
  const int p = grid.order;
  for (int i = 0; i < grid.ny; ++i) coefficients_.push_back(grid.slicing.teukolsky(m, grid.y(i)));
  for (int centre = 0; centre <= p; ++centre) {
    first_.push_back(stencil_weights(p + 1, centre, 1));
    second_.push_back(stencil_weights(p + 1, centre, 2));
  }
  dissipation_ = stencil_weights(p + 3, p / 2.0 + 1, p + 2);
  for (double& weight : dissipation_) weight *= dissipation_rate(grid) * std::pow(-0.25, p / 2 + 1);
  for (int j = 0; j < grid.ntheta; ++j) {
    cosine_.push_back(std::cos(grid.theta(j)));
    sine_.push_back(std::sin(grid.theta(j)));
    cotangent_.push_back(cosine_[j] / sine_[j]);
    potential_.push_back(std::pow((m - 2 * cosine_[j]) / sine_[j], 2) + 2);
    softening_.push_back(pole_softening(grid, m, j));
  }
  check_petsc(DMDACreate2d(PETSC_COMM_SELF, DM_BOUNDARY_GHOSTED, DM_BOUNDARY_NONE,
                           DMDA_STENCIL_STAR, grid.ntheta, grid.ny, 1, 1, 4, p / 2 + 1, nullptr,
                           nullptr, &da_));
  check_petsc(DMSetUp(da_));
  check_petsc(DMCreateGlobalVector(da_, &state_));
  check_petsc(DMCreateLocalVector(da_, &ghosted_));
  check_petsc(TSCreate(PETSC_COMM_SELF, &ts_));
  check_petsc(TSSetType(ts_, TSRK));
  check_petsc(TSRKSetType(ts_, TSRK4));
  TSAdapt adapt = nullptr;
  check_petsc(TSGetAdapt(ts_, &adapt));
  check_petsc(TSAdaptSetType(adapt, TSADAPTNONE));
  check_petsc(TSSetExactFinalTime(ts_, TS_EXACTFINALTIME_STEPOVER));
  const auto callback = [](TS, PetscReal tau, Vec state, Vec result, void* self) {
    static_cast<const PlainSolver*>(self)->rates(tau, state, result);
    return static_cast<PetscErrorCode>(0);
  };
  check_petsc(TSSetRHSFunction(ts_, nullptr, callback, this));
}

PlainSolver::~PlainSolver() {
  static_cast<void>(TSDestroy(&ts_));
  static_cast<void>(VecDestroy(&ghosted_));
  static_cast<void>(VecDestroy(&state_));
  static_cast<void>(DMDestroy(&da_));
}

void PlainSolver::rates(double tau, Vec state, Vec result) const {
  check_petsc(DMGlobalToLocal(da_, state, INSERT_VALUES, ghosted_));
  Point** u = nullptr;
  Point** rate = nullptr;
  check_petsc(DMDAVecGetArray(da_, ghosted_, &u));
  check_petsc(DMDAVecGetArray(da_, result, &rate));
  const int p = grid_.order;
  const int n = grid_.ntheta;
  const double a = grid_.slicing.a;
  const double parity = m_ % 2 == 0 ? 1 : -1;
  const double per_y = 1 / grid_.dy;
  const double per_theta = 1 / grid_.dtheta;
  const Complex rotation(0, frame_frequency_);

  for (int i = 0; i < grid_.ny; ++i) {
    for (int k = 0; k < p / 2; ++k) {
      u[i][-1 - k].psi = parity * u[i][k].psi;
      u[i][n + k].psi = parity * u[i][n - 1 - k].psi;
    }
    const TeukolskyCoefficients& c = coefficients_[i];
    const int start = std::clamp(i - p / 2, 0, grid_.ny - p - 1);
    const bool damped = i > p / 2 && i < grid_.ny - 1 - p / 2;
    for (int j = 0; j < n; ++j) {
      Complex psi_y, psi_yy, pi_y, psi_th, psi_thth, damping;
      for (int k = 0; k <= p; ++k) {
        psi_y += first_[i - start][k] * u[start + k][j].psi;
        psi_yy += second_[i - start][k] * u[start + k][j].psi;
        pi_y += first_[i - start][k] * u[start + k][j].pi;
        psi_th += first_[p / 2][k] * u[i][j + k - p / 2].psi;
        psi_thth += second_[p / 2][k] * u[i][j + k - p / 2].psi;
      }
      for (int k = 0; damped && k <= p + 2; ++k) {
        damping += dissipation_[k] * u[i + k - p / 2 - 1][j].pi;
      }
      const auto [psi, pi] = u[i][j];
      const Complex angular =
          potential_[j] * psi - (psi_thth * per_theta + cotangent_[j] * psi_th) * per_theta;
      const Complex terms = (c.ty * pi_y + c.y * psi_y + c.yy * per_y * psi_yy) * per_y +
                            (c.t - Complex(0, 4 * a * cosine_[j])) * pi + c.field * psi +
                            softening_[j] * angular + c.tt * damping;
      rate[i][j].psi = pi + rotation * psi;
      rate[i][j].pi = rotation * pi - terms / (c.tt - a * a * sine_[j] * sine_[j]);
      if (source_) rate[i][j].pi += source_(tau, i, j);
    }
  }
  check_petsc(DMDAVecRestoreArray(da_, result, &rate));
  check_petsc(DMDAVecRestoreArray(da_, ghosted_, &u));
}

BlockField PlainSolver::evolve(BlockField field, double dt, int steps) {
  PetscScalar* values = nullptr;
  check_petsc(VecGetArray(state_, &values));
  for (int n = 0; n < field.block.points(); ++n) {
    reinterpret_cast<Point*>(values)[n] = {field.psi[n], field.pi[n]};
  }
  check_petsc(VecRestoreArray(state_, &values));
  check_petsc(TSSetTime(ts_, 0));
  check_petsc(TSSetStepNumber(ts_, 0));
  check_petsc(TSSetTimeStep(ts_, dt));
  check_petsc(TSSetMaxSteps(ts_, steps));
  check_petsc(TSSolve(ts_, state_));
  check_petsc(VecGetArray(state_, &values));
  for (int n = 0; n < field.block.points(); ++n) {
    field.psi[n] = reinterpret_cast<Point*>(values)[n].psi;
    field.pi[n] = reinterpret_cast<Point*>(values)[n].pi;
  }
  check_petsc(VecRestoreArray(state_, &values));
  return field;
}

}  // namespace gyroflux::testing
