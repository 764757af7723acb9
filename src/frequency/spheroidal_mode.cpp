#include "gyroflux/frequency/spheroidal_mode.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "gyroflux/frequency/radial_equation.hpp"
#include "gyroflux/waves/radiation.hpp"

namespace gyroflux {
namespace {

/// d_theta^k X on the equator. The higher derivatives follow from the angular equation.
std::array<double, 5> angular_derivatives(int m, double q, const Spheroidal& harmonic,
                                          std::span<const HarmonicValue> basis) {
  double value = 0;
  double slope = 0;
  for (std::size_t i = 0; i < harmonic.coefficients.size(); ++i) {
    value += harmonic.coefficients[i] * basis[i].value;
    slope += harmonic.coefficients[i] * basis[i].slope;
  }
  const double potential = harmonic.lambda - (m - q) * (m - q) - 2;
  const double fourth =
      (potential * (potential - 2) + 2 * (m * m - q * q + 4)) * value + 8 * (m + q) * slope;
  return {value, slope, -potential * value, (1 - potential) * slope + 4 * (m + q) * value, fourth};
}

/// c[P X] / P, with two measures of how far it cancels.
struct Overlap {
  Complex value;
  double terms = 0;  ///< the sum of the magnitudes of all terms
  double parts = 0;  ///< the same after summing over j, which errors in the orbit do not upset
};

template <std::size_t Size>
Overlap overlap(const WeightTable<Size>& source, const RadialEquation<double>& equation, double r,
                const RadialSolution<double>& solution, const std::array<double, 5>& angular) {
  std::array<Complex, Size> radial;
  std::ranges::copy(solution.derivatives, radial.begin());
  if constexpr (Size > 4) radial[4] = equation.fourth_derivative(r, solution);
  Overlap sum;
  for (std::size_t k = 0; k < Size; ++k) {
    Complex part;
    for (std::size_t j = 0; j + k < Size; ++j) {
      const Complex term = source[j][k] * radial[j] * angular[k];
      part += term;
      sum.terms += modulus_bound(term);
    }
    sum.value += part;
    sum.parts += modulus_bound(part);
  }
  return sum;
}

Complex scaled(Complex z, int exponent) {
  return {std::ldexp(z.real(), exponent), std::ldexp(z.imag(), exponent)};
}

// Z_inf = -8 pi c[P_in X] / Wr and Z_hor = -8 pi c[P_up X] / Wr, where
// Wr = Delta^3 (P_in P_up' - P_up P_in').
template <std::size_t Size>
SpheroidalMode solve(const CircularOrbit& orbit, int m, const WeightTable<Size>& source,
                     const Spheroidal& harmonic, std::span<const HarmonicValue> basis) {
  const double omega = m * orbit.omega;
  const RadialEquation<double> equation(orbit.a, m, omega, harmonic.lambda);
  const RadialSolution<double> in = equation.ingoing(orbit.r);
  const RadialSolution<double> up = equation.outgoing(orbit.r);
  const auto angular = angular_derivatives(m, orbit.a * omega, harmonic, basis);
  const Overlap with_in = overlap(source, equation, orbit.r, in, angular);
  const Overlap with_up = overlap(source, equation, orbit.r, up, angular);

  const double delta = equation.delta(orbit.r);
  const Complex green = -8 * pi / (delta * delta * delta * (up.derivatives[1] - in.derivatives[1]));
  const Complex to_infinity = scaled(green / up.mantissa, -up.exponent);
  const Complex to_horizon = scaled(green / in.mantissa, -in.exponent);

  // Round-off, that of the orbit's components included. A solution's norm carries that of all its
  // steps, and goes as the l-th power of r and omega. The overlap magnifies that of the slopes and
  // weights by its cancellation. Near the horizon both lose powers of the lapse besides.
  const double lapse = std::sqrt(delta) / orbit.r;
  const double by_power =
      machine_epsilon * std::sqrt(std::abs(harmonic.lambda)) * (12 + 0.5 / lapse) / lapse;
  const double by_quadrupole = Size > 4 ? (2 - lapse) / lapse : 1;  // for its second connection
  const auto term = [&](double ceiling, const RadialSolution<double>& norm, const Overlap& c) {
    const double modulus = std::abs(c.value);
    const double by_overlap =
        16 * machine_epsilon * by_quadrupole * (c.terms + c.parts / lapse) / lapse;
    const double round_off = (6 * norm.round_off + by_power) * modulus + by_overlap;
    return FluxTerm{ceiling * std::pow(modulus / c.terms, 2),
                    std::abs(ceiling) * (modulus / c.terms) * (round_off / c.terms),
                    std::abs(ceiling)};
  };
  return {to_infinity * with_in.value,
          term(flux_at_infinity(to_infinity * with_in.terms, omega), up, with_in),
          term(flux_at_horizon(to_horizon * with_up.terms, orbit.a, m, omega, harmonic.lambda), in,
               with_up)};
}

}  // namespace

SpheroidalMode spheroidal_mode(const CircularOrbit& orbit, int m, const SourceWeights& source,
                               const Spheroidal& harmonic, std::span<const HarmonicValue> basis) {
  return solve(orbit, m, source, harmonic, basis);
}

SpheroidalMode spheroidal_mode(const CircularOrbit& orbit, int m, const QuadrupoleWeights& source,
                               const Spheroidal& harmonic, std::span<const HarmonicValue> basis) {
  return solve(orbit, m, source, harmonic, basis);
}

}  // namespace gyroflux
