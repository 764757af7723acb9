#include "gyroflux/frequency/spheroidal_mode.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "gyroflux/frequency/radial_equation.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// d_theta^k X on the equator. The second and third derivatives follow from the angular equation.
std::array<double, 4> angular_derivatives(int m, double q, const Spheroidal& harmonic,
                                          std::span<const HarmonicValue> basis) {
  double value = 0;
  double slope = 0;
  for (std::size_t i = 0; i < harmonic.coefficients.size(); ++i) {
    value += harmonic.coefficients[i] * basis[i].value;
    slope += harmonic.coefficients[i] * basis[i].slope;
  }
  const double potential = harmonic.lambda - (m - q) * (m - q) - 2;
  return {value, slope, -potential * value, (1 - potential) * slope + 4 * (m + q) * value};
}

/// c[P X] / P, and the sum of the magnitudes of its terms, which scales its round-off.
struct Overlap {
  Complex value;
  double magnitude = 0;
};

Overlap overlap(const SourceWeights& source, const RadialSolution<double>& radial,
                const std::array<double, 4>& angular) {
  Overlap sum;
  for (int j = 0; j < 4; ++j) {
    for (int k = 0; j + k < 4; ++k) {
      const Complex term = source[j][k] * radial.derivatives[j] * angular[k];
      sum.value += term;
      sum.magnitude += std::abs(term.real()) + std::abs(term.imag());
    }
  }
  return sum;
}

Complex scaled(Complex z, int exponent) {
  return {std::ldexp(z.real(), exponent), std::ldexp(z.imag(), exponent)};
}

}  // namespace

// Z_inf = -8 pi c[P_in X] / Wr and Z_hor = -8 pi c[P_up X] / Wr, where
// Wr = Delta^3 (P_in P_up' - P_up P_in').
SpheroidalMode spheroidal_mode(const CircularOrbit& orbit, int m, const SourceWeights& source,
                               const Spheroidal& harmonic, std::span<const HarmonicValue> basis) {
  const double omega = m * orbit.omega;
  const RadialEquation<double> equation(orbit.a, m, omega, harmonic.lambda);
  const RadialSolution<double> in = equation.ingoing(orbit.r);
  const RadialSolution<double> up = equation.outgoing(orbit.r);
  const auto angular = angular_derivatives(m, orbit.a * omega, harmonic, basis);
  const Overlap with_in = overlap(source, in, angular);
  const Overlap with_up = overlap(source, up, angular);

  const double delta = equation.delta(orbit.r);
  const Complex green = -8 * pi / (delta * delta * delta * (up.derivatives[1] - in.derivatives[1]));
  SpheroidalMode mode;
  mode.amplitude = scaled(green * with_in.value / up.mantissa, -up.exponent);
  mode.infinity = flux_at_infinity(mode.amplitude, omega);
  mode.horizon = flux_at_horizon(scaled(green * with_up.value / in.mantissa, -in.exponent), orbit.a,
                                 m, omega, harmonic.lambda);

  // A solution's norm carries the round-off of all its steps, and it goes as the l-th power of r
  // and omega. The overlap magnifies what is left in the slopes and weights by its cancellation.
  const auto round_off = [&](double flux, const RadialSolution<double>& norm, const Overlap& c) {
    if (flux == 0) return 0.0;
    const double power = std::sqrt(std::abs(harmonic.lambda));
    return std::abs(flux) *
           (4 * norm.round_off + epsilon * (4 * power + 8 * c.magnitude / std::abs(c.value)));
  };
  mode.round_off = round_off(mode.infinity, up, with_in);
  mode.round_off_horizon = round_off(mode.horizon, in, with_up);
  return mode;
}

}  // namespace gyroflux
