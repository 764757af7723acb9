#pragma once

#include <array>

#include "gyroflux/lanes/batch_solver.hpp"
#include "gyroflux/waves/bound_flux.hpp"

// From the amplitudes of one mode of a bound orbit to its rates, their derivatives in sigma, and
// the errors of both.
namespace gyroflux {

/// A number with the parts of its absolute error.
struct Measured {
  double value = 0;
  double aliasing = 0;    ///< more nodes would remove it
  double truncation = 0;  ///< longer series would remove it
  double round_off = 0;
  double scatter_bound = 0;  ///< these two are as in SolvedMode
  double scatter = 0;

  double error() const { return aliasing + truncation + round_off; }
};

inline Measured operator*(double factor, const Measured& x) {
  const double size = std::abs(factor);
  return {factor * x.value,   size * x.aliasing,      size * x.truncation,
          size * x.round_off, size * x.scatter_bound, size * x.scatter};
}

inline Measured operator+(const Measured& x, const Measured& y) {
  return {x.value + y.value,         x.aliasing + y.aliasing,           x.truncation + y.truncation,
          x.round_off + y.round_off, x.scatter_bound + y.scatter_bound, x.scatter + y.scatter};
}

using MeasuredChannels = std::array<Measured, channel_count>;

/// Bounds |Y_lm| + |Y_l,-m| in any direction.
inline double strain_weight(int l) { return std::sqrt((2 * l + 1) / pi); }

class ModeRates {
 public:
  ModeRates(const SampledOrbit& orbit, int m);

  /// m Omega_phi + k Omega_theta + n Omega_r
  Varied frequency(int k, int n) const;

  /// For one lane of a batch. `slopes` is left alone unless the orbit is varied.
  void measure(const ModeBatch& batch, int lane, const BatchMode& mode, int intervals,
               MeasuredChannels& values, MeasuredChannels& slopes) const;

  /// strain_weight times |H| + |spin dH/dsigma|, where H = 2 Z / omega^2 at infinity.
  Measured strain_size(const ModeBatch& batch, int lane, const BatchMode& mode, double spin) const;

 private:
  double magnification_of(const ModeBatch& batch, int lane) const;

  double a_;
  int m_;
  bool is_varied_;
  Sensitivity sensitivity_;
  std::array<Dual, 3> frequencies_;  ///< Omega_r, Omega_theta and m Omega_phi
  /// dQ/dt over F / omega is carter_[0] + k carter_[1] - omega carter_[2].
  std::array<Varied, 3> carter_;
  double corotation_;  ///< m Omega_H
};

}  // namespace gyroflux
