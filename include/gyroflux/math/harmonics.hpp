#pragma once

#include <array>
#include <vector>

namespace gyroflux {

/// The lowest l of a spin -2 harmonic of order m >= 0.
constexpr int lowest_l(int m) { return m > 2 ? m : 2; }

/// The spin -2 spherical harmonics Y_lm(theta, phi = 0), of unit norm on the sphere, for m >= 0 and
/// the `count` values of l from lowest_l(m) up.
std::vector<double> spin_harmonics(int m, int count, double theta);

struct HarmonicValue {
  double value = 0;
  double slope = 0;  ///< d/dtheta
};

/// The same harmonics and their slopes at theta = pi/2 exactly.
std::vector<HarmonicValue> equatorial_harmonics(int m, int count);

/// A harmonic Y with L_2 Y and L_1 L_2 Y, where L_s = d_theta - m / sin(theta) + s cot(theta). The
/// three have the spin weights -2, -1 and 0, and none of them cancels near a pole.
struct HarmonicLadder {
  double value = 0;
  double once = 0;
  double twice = 0;
};

std::vector<HarmonicLadder> harmonic_ladders(int m, int count, double theta);

/// Each harmonic and its first three derivatives by theta, off the poles.
std::vector<std::array<double, 4>> harmonic_derivatives(int m, int count, double theta);

/// cos(theta) Y_l = coupling(l + 1) Y_(l+1) + mean(l) Y_l + coupling(l) Y_(l-1)
double cosine_mean(int l, int m);
double cosine_coupling(int l, int m);

}  // namespace gyroflux
