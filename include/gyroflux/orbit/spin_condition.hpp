#pragma once

#include <optional>

#include "gyroflux/orbit/dynamics.hpp"
#include "gyroflux/orbit/equator.hpp"
#include "gyroflux/orbit/spinning_body.hpp"

namespace gyroflux {

/// The momentum p and the observer V of a body on a circle.
struct CircularState {
  FrameVector momentum;
  FrameVector observer;
  Dual mass_excess;  ///< -p.p - 1, without cancellation
};

/// What a spin condition V_a S^ab = 0 adds to the Mathisson-Papapetrou equations.
struct SpinCondition {
  /// The p and V that go with the four-velocity v under the torque balance
  ///   sigma B(v, V) = p^0 v^3 - p^3 v^0,
  /// if both are timelike.
  std::optional<CircularState> (*circular_state)(const Equator& equator, const Dual& sigma,
                                                 const FrameVector& v);

  /// The closure on any worldline, if it has a timelike solution. It shares no equation with
  /// `circular_state`, so that each checks the other.
  std::optional<Closure> (*close)(const LocalBody& local);

  /// Whether V is initial data of its own, beside p. An orbit then has a second radial mode.
  bool free_observer;

  /// Whether a mass and the spin are constants of every motion.
  bool keeps_mass_and_spin = true;

  bool has_helix = false;  ///< the worldline can wind round its mean path, at the frequency m / S
  bool observer_is_velocity = false;  ///< V = v, so that p = v + S.a for the acceleration a
  bool observer_is_momentum = false;  ///< V = p / mu
  bool takes_quadrupole = false;      ///< `close` and orbit/quadrupole.hpp hold with one
  bool has_spinning_bound_orbits =
      false;  ///< orbit/radial_potential.hpp gives its orbits by p and e

  /// V from p, where it also depends on the hole's own observers. Otherwise null.
  Vector4 (*anchored_observer)(const KerrGeometry& geometry, const Vector4& momentum) = nullptr;
};

extern const SpinCondition tulczyjew;
extern const SpinCondition pirani;
extern const SpinCondition ohashi_kyrian_semerak;
extern const SpinCondition newton_wigner;  ///< in the Boyer-Lindquist chart only

/// V = p / mu + n of Newton and Wigner, scaled to V.p = -mu.
Vector4 newton_wigner_observer(const KerrGeometry& geometry, const Vector4& momentum);

/// Null for the dynamics that do not come from the Mathisson-Papapetrou equations.
inline const SpinCondition* spin_condition(Dynamics dynamics) {
  switch (dynamics) {
    case Dynamics::T:
      return &tulczyjew;
    case Dynamics::P:
      return &pirani;
    case Dynamics::OKS:
      return &ohashi_kyrian_semerak;
    case Dynamics::NW:
      return &newton_wigner;
    default:
      return nullptr;
  }
}

/// False for the dynamics that are no spin condition.
inline bool holds_for(Dynamics dynamics, bool SpinCondition::*property) {
  const SpinCondition* condition = spin_condition(dynamics);
  return condition != nullptr && condition->*property;
}

inline bool has_helix(Dynamics dynamics) { return holds_for(dynamics, &SpinCondition::has_helix); }
inline bool takes_quadrupole(Dynamics dynamics) {
  return holds_for(dynamics, &SpinCondition::takes_quadrupole);
}
inline bool has_spinning_bound_orbits(Dynamics dynamics) {
  return holds_for(dynamics, &SpinCondition::has_spinning_bound_orbits);
}

}  // namespace gyroflux
