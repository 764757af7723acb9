#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <stdexcept>

#include "gyroflux/frequency/confluent_heun.hpp"

namespace gyroflux {

/// A homogeneous solution at one radius: P = R / Delta^2 = mantissa 2^exponent.
template <class Real>
struct RadialSolution {
  std::complex<Real> mantissa;
  int exponent = 0;
  std::array<std::complex<Real>, 4> derivatives;  ///< d_r^j P / P
  Real round_off = 0;                             ///< the typical relative error
};

/// Teukolsky's radial equation for spin -2, with K = (r^2 + a^2) omega - a m and omega != 0:
///   Delta^2 (R'/Delta)' + V R = 0,   V = (K^2 + 4 i (r - 1) K) / Delta - 8 i omega r - lambda.
/// Taking out exp(+-i Phi), with Phi' = K / Delta, leaves confluent Heun equations in x = r - r+.
template <class Real>
class RadialEquation {
 public:
  RadialEquation(Real a, int m, Real omega, Real lambda)
      : omega_(omega),
        lambda_(lambda),
        gap_(2 * std::sqrt((1 - a) * (1 + a))),
        horizon_(1 + gap_ / 2),
        k_horizon_(2 * horizon_ * omega - a * m) {}

  Real delta(Real r) const { return height(r) * (height(r) + gap_); }
  Real height(Real r) const { return (r - 1) - gap_ / 2; }
  Real k(Real r) const { return k_horizon_ + omega_ * height(r) * (r + horizon_); }

  /// R_in, which tends to Delta^2 exp(-i k r*) at the horizon, but for a constant phase.
  RadialSolution<Real> ingoing(Real r) const {
    return solution(r, ingoing_state(r), std::polar(Real(1), -phase(r)), {0, -k(r) / delta(r)});
  }

  /// R_up, which tends to r^3 exp(i omega r*) at infinity.
  RadialSolution<Real> outgoing(Real r) const {
    return solution(r, outgoing_state(r), std::polar(1 / (delta(r) * delta(r)), phase(r)),
                    Number(-4 * (r - 1), k(r)) / delta(r));
  }

  /// d_r^4 P / P of a solution at r, from the second derivative of the equation.
  std::complex<Real> fourth_derivative(Real r, const RadialSolution<Real>& solution) const {
    const Real slope = 2 * (r - 1);
    const Real k_slope = 2 * r * omega_;
    const Number barrier = Number(k(r), 2 * slope) * (k(r) / delta(r));
    const Number barrier_slope =
        (Number(2 * k(r) * k_slope, 4 * k(r) + 2 * slope * k_slope) - slope * barrier) / delta(r);
    const Number barrier_bend =
        (Number(2 * k_slope * k_slope + 4 * omega_ * k(r), 8 * k_slope + 4 * omega_ * slope) -
         2 * slope * barrier_slope - Real(2) * barrier) /
        delta(r);
    const Number v = barrier - Number(lambda_, 8 * omega_ * r);
    const Number v_slope = barrier_slope - Number(0, 8 * omega_);
    const auto& P = solution.derivatives;
    return -(5 * slope * P[3] + (v + Real(18)) * P[2] + Real(2) * v_slope * P[1] + barrier_bend) /
           delta(r);
  }

  /// The equation for f in R_in = Delta^2 exp(-i Phi) f.
  ConfluentHeun<Real> ingoing_equation() const {
    return {.d = gap_,
            .p0 = {3 * gap_, -2 * k_horizon_},
            .p1 = {6, -4 * omega_ * horizon_},
            .p2 = {0, -2 * omega_},
            .q0 = {4 - lambda_, -10 * omega_ * horizon_},
            .q1 = {0, -10 * omega_}};
  }

  HeunState<Real> ingoing_state(Real r) const {
    const ConfluentHeun<Real> equation = ingoing_equation();
    return equation.continued(equation.regular_at_origin(height(r)), height(r));
  }

  /// The equation for f in R_up = exp(i Phi) f.
  ConfluentHeun<Real> outgoing_equation() const {
    return {.d = gap_,
            .p0 = {-gap_, 2 * k_horizon_},
            .p1 = {-2, 4 * omega_ * horizon_},
            .p2 = {0, 2 * omega_},
            .q0 = {-lambda_, -6 * omega_ * horizon_},
            .q1 = {0, -6 * omega_}};
  }

  /// It comes from r + i infinity / omega: there its series does not cancel, and outside the light
  /// ring it outgrows every error on the way. Along the real axis the errors would grow as r^-4.
  HeunState<Real> outgoing_state(Real r) const {
    const ConfluentHeun<Real> equation = outgoing_equation();
    Real start = (20 + std::sqrt(std::abs(lambda_))) / omega_;
    for (int attempt = 0; attempt < 30; ++attempt, start *= Real(1.4)) {
      if (const auto far = equation.power_law_at({height(r), start}, 3)) {
        return equation.continued(*far, height(r));
      }
    }
    throw std::runtime_error("the series of the radial solution at infinity does not converge");
  }

  /// The same for any frequency at any radius. A mode that does not turn with the body has a light
  /// ring of its own, so the way down stays outside the widest, and the rest is on the real axis.
  HeunState<Real> outgoing_state_anywhere(Real r) const {
    constexpr Real widest_light_ring = 4;
    return outgoing_equation().continued(outgoing_state(std::max(r, widest_light_ring)), height(r));
  }

 private:
  using Number = std::complex<Real>;

  /// Phi, which tends to omega r* at infinity.
  Real phase(Real r) const {
    return omega_ * (r + 2 * std::log((height(r) + gap_) / 2)) -
           k_horizon_ / gap_ * std::log1p(gap_ / height(r));
  }

  /// P = factor f, where factor' = rate factor. Higher derivatives follow from the equation,
  /// Delta P'' + 3 Delta' P' + (4 + V) P = 0.
  RadialSolution<Real> solution(Real r, const HeunState<Real>& f, Number factor,
                                Number rate) const {
    const Real slope = 2 * (r - 1);
    const Real k_slope = 2 * r * omega_;
    const Number barrier = Number(k(r), 2 * slope) * (k(r) / delta(r));
    const Number v = barrier - Number(lambda_, 8 * omega_ * r);
    const Number v_slope =
        (Number(2 * k(r) * k_slope, 4 * k(r) + 2 * slope * k_slope) - slope * barrier) / delta(r) -
        Number(0, 8 * omega_);
    const Number first = rate + f.slope / f.value;
    const Number second = -(3 * slope * first + v + Real(4)) / delta(r);
    const Number third = -(4 * slope * second + (v + Real(10)) * first + v_slope) / delta(r);
    return {factor * f.value,
            f.exponent,
            {Number(1), first, second, third},
            std::numeric_limits<Real>::epsilon() * std::sqrt(f.noise)};
  }

  Real omega_, lambda_;
  Real gap_;        ///< r+ - r-
  Real horizon_;    ///< r+
  Real k_horizon_;  ///< K(r+)
};

}  // namespace gyroflux
