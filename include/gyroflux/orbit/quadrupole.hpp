#pragma once

#include <optional>

#include "gyroflux/orbit/spin_condition.hpp"

// The quadrupole -C S^2 / mu that a body's spin induces, under the Tulczyjew condition. It follows
// from the mass shell
//   -p.p = mu^2 + (C/4) R_abcd S^ab S^cd,
// so Dixon's moment is J^abcd = (3/4) lambda C S^ab S^cd with lambda = p.v / p.p. Then mu, S, E and
// J are constants of the motion, at every order in the spin.
namespace gyroflux {

/// -p.p - mu^2
double tidal_mass_squared(const LocalBody& local);

/// What the quadrupole adds to the rates of p and S, each divided by lambda.
struct QuadrupoleLoad {
  Vector4 force;   ///< -(1/6) nabla^a R_bcde J^bcde
  Matrix4 torque;  ///< (4/3) R^[a_cde J^b]cde
};

QuadrupoleLoad quadrupole_load(const LocalBody& local);

/// A body with a quadrupole and mu = 1 on a circle.
struct QuadrupoleCircle {
  FrameVector velocity;
  CircularState state;
  Dual force;  ///< outward
};

/// The motion that balances the torque, given V^3 = `speed`. Empty unless v and p are timelike.
std::optional<QuadrupoleCircle> quadrupole_circle(const Equator& equator, const Dual& sigma,
                                                  Extended quadrupole, const Dual& speed);

}  // namespace gyroflux
