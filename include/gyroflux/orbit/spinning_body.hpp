#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/spacetime/kerr.hpp"

namespace gyroflux {

/// The state of a spinning body on any worldline. All indices are up.
struct SpinningBody {
  Vector4 position{};  ///< t, r, theta - pi/2, phi
  Vector4 momentum{};
  Matrix4 spin{};
  Vector4 observer{};     ///< V of the spin condition V_a S^ab = 0
  double quadrupole = 0;  ///< the constant C of orbit/quadrupole.hpp; T only
};

/// A body together with the geometry where it is.
struct LocalBody {
  LocalBody(double a, const SpinningBody& state, Chart chart = Chart::BoyerLindquist);

  SpinningBody body;
  KerrGeometry geometry;
  Matrix4 tide;  ///< R_abcd S^cd / 2

  /// Dp^a/dtau = -R^a_bcd v^b S^cd / 2
  Vector4 force(const Vector4& v) const;
  /// S^2 = S_ab S^ab / 2
  double spin_squared() const;
  /// The part of w along the spin vector that the carried observer sees.
  Vector4 along_spin(const Vector4& w) const;
};

/// What a spin condition determines at one instant.
struct Closure {
  Vector4 velocity;
  /// p, less any multiple of v. Without spin it must be zero exactly, not to round-off.
  Vector4 hidden_momentum;
  Vector4 observer;  ///< the vector that the condition is about
  /// Its covariant derivative by proper time; empty if it is not the carried vector of the state.
  std::optional<Vector4> observer_rate;
  double observer_length = 1;  ///< sqrt(-V.V), which is also S over the spin that is reported
};

/// The derivative of each component of the state by t: the Mathisson-Papapetrou equations,
/// as in Harms et al. (arXiv:1609.00356), Sec. II.
SpinningBody rate_of_change(const LocalBody& local, const Closure& closure);

/// The quantities that may be conserved.
struct Invariants {
  double energy = 0;
  double angular_momentum = 0;
  double spin = 0;            ///< S; under NW, the spin in the frame of p
  double dynamical_mass = 0;  ///< mu = sqrt(-p.p), less the tidal energy of a quadrupole
  double kinematic_mass = 0;  ///< m = -v.p
  double spin_condition = 0;  ///< the length of V_a S^ab
};

Invariants invariants(const LocalBody& local, const Closure& closure);

/// The spin tensor of magnitude |sigma| in the equatorial plane, with no mass dipole for this V_a.
Matrix4 aligned_spin(double sigma, double r, const Vector4& lowered_observer);

/// The body on `orbit` at t = phi = 0, boosted radially as a whole to dr/dt = `kick`. Empty if that
/// is not slower than light.
std::optional<SpinningBody> launch(const CircularOrbit& orbit, double kick);

}  // namespace gyroflux
