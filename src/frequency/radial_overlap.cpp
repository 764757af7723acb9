#include "gyroflux/frequency/radial_overlap.hpp"

#include <cmath>

#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// The source as weights on g = R exp(-i Phi) and its slope alone, with their sizes.
struct ReducedWeights {
  Complex value, slope;
  double value_size, slope_size;
};

/// Removes the higher derivatives by Delta g'' = (Delta' - 2 i K) g' + (lambda + 6 i omega r) g.
ReducedWeights reduced(const RadialWeights& weights, double r, double delta, double k, double omega,
                       double lambda) {
  const auto& [values, sizes] = weights;
  const double inverse = 1 / delta;
  const Complex third = values[3] * inverse;
  const Complex second = (values[2] + third * Complex(0, -2 * k)) * inverse;
  const double third_size = sizes[3] * inverse;
  const double second_size = (sizes[2] + third_size * 2 * std::abs(k)) * inverse;
  const Complex friction(2 * (r - 1), -2 * k);
  const Complex potential(lambda, 6 * omega * r);
  const Complex third_slope(lambda + 2, 2 * omega * r);
  return {
      values[0] + second * potential + third * Complex(0, 6 * omega),
      values[1] + second * friction + third * third_slope,
      sizes[0] + second_size * modulus_bound(potential) + third_size * 6 * std::abs(omega),
      sizes[1] + second_size * modulus_bound(friction) + third_size * modulus_bound(third_slope)};
}

/// The trapezoid rule on the even and on the odd nodes.
struct Quadrature {
  std::array<Complex, 2> halves{};
  double size = 0;

  void add(std::size_t node, const ReducedWeights& weights, Complex factor, double factor_size,
           Complex value, Complex slope) {
    halves[node % 2] += factor * (weights.value * value + weights.slope * slope);
    size += factor_size *
            (weights.value_size * modulus_bound(value) + weights.slope_size * modulus_bound(slope));
  }

  /// Times `factor` 2^exponent. The noises are relative: of each term, and of the factor.
  SampledAmplitude scaled(Complex factor, int exponent, double term_noise, double noise) const {
    const Complex value = factor * (halves[0] + halves[1]);
    const double modulus = std::sqrt(std::norm(factor));
    return {{std::ldexp(value.real(), exponent), std::ldexp(value.imag(), exponent)},
            std::ldexp(modulus * modulus_bound(halves[0] - halves[1]), exponent),
            std::ldexp(modulus * size * term_noise + modulus_bound(value) * noise, exponent),
            std::ldexp(modulus * size * term_noise, exponent)};
  }
};

}  // namespace

RadialGrid::RadialGrid(const BoundWorldline& worldline, int intervals) {
  const double a = worldline.orbit().a;
  const RadialMotion& radial = worldline.motion().radial;
  const Extended per_time = radial.integrals().frequency() / worldline.motion().time_rate();
  const RadialEquation<double> equation(a, 0, 0, 0);
  for (int i = 0; i <= intervals; ++i) {
    const double phase = pi * i / intervals;
    const LibrationPoint point = radial.at(phase);
    // Rounding must not reverse the order of the radii on an orbit that is all but circular.
    const double r = std::max(static_cast<double>(point.coordinate), i > 0 ? nodes.back().r : 0);
    const double share = (i == 0 || i == intervals ? 0.25 : 0.5) / intervals;
    nodes.push_back({radial.advance(phase), static_cast<double>(share * point.dwell * per_time), r,
                     tortoise(a, r), ingoing_twist(a, r)});
    rising.push_back(equation.height(r));
  }
  falling.assign(rising.rbegin(), rising.rend());
}

RadialOverlap::RadialOverlap(double a, int m, double omega, double lambda, const RadialGrid& grid)
    : a_(a),
      m_(m),
      omega_(omega),
      lambda_(lambda),
      equation_(a, m, omega, lambda),
      in_at_periapsis_(equation_.ingoing_state(grid.nodes.front().r)),
      up_at_apoapsis_(equation_.outgoing_state_anywhere(grid.nodes.back().r)) {}

Complex RadialOverlap::wronskian(double r, const HeunState<double>& in,
                                 const HeunState<double>& up) const {
  return equation_.delta(r) * (in.value * up.slope - up.value * in.slope) -
         Complex(4 * (r - 1), -2 * equation_.k(r)) * in.value * up.value;
}

SampledAmplitudes RadialOverlap::amplitudes(const RadialGrid& grid, int n,
                                            BoundSource& source) const {
  const std::size_t count = grid.nodes.size();
  std::vector<Complex> turns(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Advance& advance = grid.nodes[i].advance;
    turns[i] = std::polar(1.0, n * advance.angle + omega_ * advance.time - m_ * advance.azimuth);
  }
  std::vector<RadialWeights> weights(count);
  source.fill(turns, weights);
  const HeunPath<double> in = equation_.ingoing_equation().sampled(in_at_periapsis_, grid.rising);
  const HeunPath<double> up = equation_.outgoing_equation().sampled(up_at_apoapsis_, grid.falling);

  Quadrature with_in;
  Quadrature with_up;
  for (std::size_t i = 0; i < count; ++i) {
    const RadialGrid::Node& node = grid.nodes[i];
    const double delta = equation_.delta(node.r);
    const double k = equation_.k(node.r);
    const ReducedWeights c = reduced(weights[i], node.r, delta, k, omega_, lambda_);
    const Complex factor = std::polar(node.weight, omega_ * node.tortoise - m_ * node.twist);
    with_up.add(i, c, factor, node.weight, up.values[count - 1 - i], up.slopes[count - 1 - i]);
    // For R_in, g = Delta^2 exp(-2 i Phi) f.
    with_in.add(i, c, delta * conj(factor), delta * node.weight, delta * in.values[i],
                delta * in.slopes[i] + Complex(4 * (node.r - 1), -2 * k) * in.values[i]);
  }

  // Each amplitude takes the Wronskian where the other solution has just come from its boundary.
  // The two agree but for the errors that the solutions pick up along the orbit.
  const Complex outer = wronskian(grid.nodes.back().r, in.last, up.first);
  const Complex inner = wronskian(grid.nodes.front().r, in.first, up.last);
  const int shift = in.last.exponent + up.first.exponent - in.first.exponent - up.last.exponent;
  const double drift = modulus_bound(outer / inner * std::ldexp(1.0, shift) - 1.0);

  const double periapsis = grid.nodes.front().r;
  const double lapse = std::sqrt(equation_.delta(periapsis)) / periapsis;
  const double phases = std::abs(n) + m_ + std::abs(omega_ * grid.nodes.back().tortoise);
  const double rung = std::sqrt(std::abs(lambda_));
  const auto term_noise = [&](const HeunPath<double>& path) {
    return machine_epsilon * (2 / lapse + (phases + rung) / std::sqrt(static_cast<double>(count)) +
                              std::sqrt(path.last.noise - path.first.noise) / 4);
  };
  const auto noise = [&](const HeunState<double>& norm) {
    return drift +
           machine_epsilon * (3 * std::sqrt(norm.noise) + rung * (6 + 0.25 / lapse) / lapse);
  };
  // R_in is Delta^2 exp(-i k r*) at the horizon only after this constant turn.
  const double half_gap = std::sqrt((1 - a_) * (1 + a_));
  const Complex turn = std::polar(1.0, -m_ * a_ * (0.5 + std::log(half_gap) / (1 + half_gap)));
  return {
      with_in.scaled(-8 * pi / outer, -up.first.exponent, term_noise(in), noise(up.first)),
      with_up.scaled(-8 * pi * turn / inner, -in.first.exponent, term_noise(up), noise(in.first))};
}

}  // namespace gyroflux
