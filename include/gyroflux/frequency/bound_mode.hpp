#pragma once

#include <map>
#include <memory>
#include <vector>

#include "gyroflux/frequency/radial_overlap.hpp"
#include "gyroflux/orbit/bound_slopes.hpp"
#include "gyroflux/waves/bound_flux.hpp"

namespace gyroflux {

/// The orbit is sampled until a mode's fluxes meet the relative error, or each of its rates meets
/// its absolute error, or round-off is reached.
struct ModeAllowance {
  double relative = 0;
  Channels absolute{};
};

struct SolvedMode {
  BoundMode mode;
  Channels round_off{};  ///< the part of each rate's error that more samples would not remove
  int samples = 0;       ///< of half the orbit
  /// The part of each rate's error that bounds the rounding of the samples. It is nearly all of the
  /// error where the integral over the orbit cancels.
  Channels scatter_bound{};
  /// What stands for that part in a sum over modes, where its sign is random. It adds in
  /// quadrature.
  Channels scatter{};
};

class ModeBatches;

/// Solves the modes of one orbit and one m >= 0, and keeps the samples of the orbit between them.
class BoundModeSolver {
 public:
  BoundModeSolver(const BoundOrbit& orbit, int m);
  /// Its modes have their derivatives in sigma. Throws std::invalid_argument with any
  /// slope_refusal.
  BoundModeSolver(const BoundOrbit& orbit, int m, HeldFixed held);
  ~BoundModeSolver();
  BoundModeSolver(const BoundModeSolver&) = delete;
  BoundModeSolver& operator=(const BoundModeSolver&) = delete;

  SolvedMode solve(int l, int k, int n, const ModeAllowance& allowance);

  /// m Omega_phi + k Omega_theta + n Omega_r
  double frequency(int k, int n) const;

  /// The frequencies that the line of this k would have if the body stayed at periapsis, and at
  /// apoapsis. Between them the integrand has a stationary phase, and the spectrum has lobes.
  std::array<double, 2> turning_frequencies(int k) const;

 private:
  std::unique_ptr<ModeBatches> batches_;
};

/// One mode to round-off. Throws std::invalid_argument unless m >= 0, l >= max(m, 2), k is zero on
/// the equator, and n is zero for e = 0.
BoundMode bound_mode(const BoundOrbit& orbit, int l, int m, int k, int n);

/// The same with its derivatives in sigma.
BoundMode bound_mode_and_derivative(const BoundOrbit& orbit, int l, int m, int k, int n,
                                    HeldFixed held = HeldFixed::TurningPoints);

}  // namespace gyroflux
