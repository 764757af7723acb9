#pragma once

#include "gyroflux/spacetime/kerr.hpp"

// Ingoing Kerr coordinates (v, r, theta, phi~), with v = t + r* and phi~ = phi + chi, are regular
// on the horizon. These maps to them hold outside it.
namespace gyroflux {

/// r* = r + [2 r+ ln((r - r+)/2) - 2 r- ln((r - r-)/2)] / (r+ - r-)
double tortoise(double a, double r);

/// chi = a ln((r - r+)/(r - r-)) / (r+ - r-)
double ingoing_twist(double a, double r);

/// The matrix that takes a vector's Boyer-Lindquist components to its ingoing ones.
Matrix4 ingoing_jacobian(double a, double r);

/// The radius of the circular light ray that goes round as the body does, and its angular speed.
double light_ring(double a);
double light_ring_frequency(double a);

}  // namespace gyroflux
