// The transform of psi4 is Z = -(8 pi / Wr) C[g X exp(i omega v)], with g = R_in exp(-i Phi), and
// that of the strain is 2 Z / omega^2.
#include "gyroflux/frequency/transient_source.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <stdexcept>

#include "gyroflux/frequency/radial_equation.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// Weights on g and its first three derivatives, or those derivatives.
using Radial = std::array<Complex, 4>;

/// What every l needs of a radius.
struct Place {
  double r, height, delta, k;
  Complex turn;  ///< exp(-2 i Phi)
};

/// x^power times a series in (x_0 / x), from x_0 outward.
class FarSeries {
 public:
  /// False if the series does not converge at this x_0.
  bool expand(const ConfluentHeun<double>& equation, double x, int power) {
    start_ = x;
    power_ = power;
    terms_.clear();
    const auto keep = [&](Complex term) {
      const double p = power - static_cast<double>(terms_.size());
      terms_.push_back({term, p * term, p * (p - 1) * term, p * (p - 1) * (p - 2) * term});
    };
    return equation.power_law_at(x, power, keep).has_value();
  }

  template <std::size_t Orders>
  Radial at(double x) const {
    Radial sums{};
    const double ratio = start_ / x;
    for (std::size_t n = terms_.size(); n-- > 0;) {
      for (std::size_t j = 0; j < Orders; ++j) sums[j] = sums[j] * ratio + terms_[n][j];
    }
    double factor = 1;
    for (int i = 0; i < std::abs(power_); ++i) factor *= x;
    if (power_ < 0) factor = 1 / factor;
    for (std::size_t j = 0; j < Orders; ++j, factor /= x) sums[j] *= factor;
    return sums;
  }

  /// Drops the terms that are lost in rounding from x outward.
  void shorten(double x) {
    while (modulus_bound(terms_.back()[0]) * std::pow(start_ / x, terms_.size() - 1) < 1e-19)
      terms_.pop_back();
  }

 private:
  double start_ = 0;
  int power_ = 0;
  std::vector<Radial> terms_;
};

/// The radial equation of one mode, and the integral of a source against R_in.
class ModeIntegral {
 public:
  ModeIntegral(double a, int m, double omega, double lambda)
      : a_(a), m_(m), omega_(omega), lambda_(lambda), equation_(a, m, omega, lambda) {}

  Place place(double r) const {
    return {r, equation_.height(r), equation_.delta(r), equation_.k(r),
            std::polar(1.0, -2 * (omega_ * tortoise(a_, r) - m_ * ingoing_twist(a_, r)))};
  }

  /// C / Wr, for radii that rise. Far out, R_in is a reflected wave of the size r^3 and an incident
  /// one of the size 1 / r, and the source weighs the second by (omega r)^4 more. There each has
  /// its own series, since rounding would mix them.
  Complex over(std::span<const Place> places, std::span<const Radial> weights) const {
    const ConfluentHeun<double> ingoing = equation_.ingoing_equation();
    FarSeries reflected;
    FarSeries incident;
    double far = std::max(10.0, (19 + std::abs(lambda_) / 4) / std::abs(omega_));
    while (!(reflected.expand(equation_.outgoing_equation(), far, 3) &&
             incident.expand(ingoing, far, -5))) {
      far *= 1.3;
      if (!std::isfinite(far)) throw std::runtime_error("no radial series converges far away");
    }
    const Place edge = place(far - equation_.height(0));
    std::vector<double> heights;
    for (std::size_t i = 0; i < places.size() && places[i].height < edge.height; ++i)
      heights.push_back(places[i].height);
    const std::size_t near = heights.size();
    heights.push_back(edge.height);
    const HeunPath<double> f = ingoing.sampled(
        ingoing.continued(ingoing.regular_at_origin(heights.front()), heights.front()), heights);

    const Radial up = reflected.at<2>(edge.height);
    const Radial down = incident.at<2>(edge.height);
    const auto wronskian = [&](Complex value, Complex slope) {
      return edge.delta * (value * up[1] - up[0] * slope) -
             Complex(4 * (edge.r - 1), -2 * edge.k) * value * up[0];
    };
    const Complex by_whole = 1.0 / wronskian(f.values[near], f.slopes[near]);
    const Complex by_incident = 1.0 / wronskian(down[0], down[1]);
    const Complex reflection = std::pow(edge.delta, 3) * edge.turn * by_whole * by_incident *
                               (down[0] * f.slopes[near] - f.values[near] * down[1]);
    Complex sum;
    for (std::size_t i = 0; i < near; ++i)
      sum += action(weights[i], places[i], by_whole * f.values[i], by_whole * f.slopes[i]);
    for (std::size_t i = near; i < places.size(); ++i) {
      const double x = places[i].height;
      if ((i - near) % 32 == 0) {
        reflected.shorten(x);
        incident.shorten(x);
      }
      const Radial in = incident.at<2>(x);
      sum += by_incident * action(weights[i], places[i], in[0], in[1]) +
             reflection * dot(weights[i], reflected.at<4>(x));
    }
    return sum;
  }

 private:
  static Complex dot(const Radial& weights, const Radial& g) {
    return weights[0] * g[0] + weights[1] * g[1] + weights[2] * g[2] + weights[3] * g[3];
  }

  /// On g = Delta^2 exp(-2 i Phi) f, with Delta g'' = (Delta' - 2 i K) g' + (lambda + 6 i omega r)
  /// g.
  Complex action(const Radial& weights, const Place& at, Complex f, Complex slope) const {
    const double r = at.r;
    const double inverse = 1 / at.delta;
    Radial g{at.delta * f, at.delta * slope + Complex(4 * (r - 1), -2 * at.k) * f};
    g[2] = inverse *
           (Complex(2 * (r - 1), -2 * at.k) * g[1] + Complex(lambda_, 6 * omega_ * r) * g[0]);
    g[3] = inverse * (Complex(0, -2 * at.k) * g[2] + Complex(lambda_ + 2, 2 * omega_ * r) * g[1] +
                      Complex(0, 6 * omega_) * g[0]);
    return at.delta * at.turn * dot(weights, g);
  }

  double a_;
  int m_;
  double omega_, lambda_;
  RadialEquation<double> equation_;
};

std::vector<Radial> radial_weights(std::span<const TransientNode> nodes, const Spheroidal& harmonic,
                                   std::span<const std::array<double, 4>> basis) {
  std::array<double, 4> angular{};
  for (std::size_t i = 0; i < harmonic.coefficients.size(); ++i) {
    for (int k = 0; k <= 3; ++k) angular[k] += harmonic.coefficients[i] * basis[i][k];
  }
  std::vector<Radial> weights(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) weights[i][j] += nodes[i].weights[j][k] * angular[k];
    }
  }
  return weights;
}

}  // namespace

std::vector<Complex> transient_strain(double a, int m, double omega,
                                      std::vector<TransientNode> nodes, int most_multipoles,
                                      double negligible) {
  std::ranges::sort(nodes, {}, &TransientNode::r);
  const ModeIntegral any_mode(a, m, omega, 0);
  std::vector<Place> places;
  places.reserve(nodes.size());
  for (const TransientNode& node : nodes) places.push_back(any_mode.place(node.r));

  std::vector<Complex> multipoles;
  int solved = 0;
  std::vector<std::array<double, 4>> basis;
  // The hole absorbs the l below this one, so that higher ones may be the stronger.
  const double first_reflected = 3 * std::numbers::sqrt3 * std::abs(omega);
  std::array<double, 3> sizes{};  // of the last modes
  while (solved < most_multipoles) {
    const int l = lowest_l(m) + solved++;
    const Spheroidal harmonic = spheroidal_harmonic(l, m, a * omega);
    const std::vector<double>& shares = harmonic.coefficients;
    if (basis.size() < shares.size())
      basis = harmonic_derivatives(m, static_cast<int>(shares.size()) + 8, pi / 2);
    const Complex strain = -16 * pi / (omega * omega) *
                           ModeIntegral(a, m, omega, harmonic.lambda)
                               .over(places, radial_weights(nodes, harmonic, basis));
    multipoles.resize(std::max(multipoles.size(), shares.size()));
    for (std::size_t i = 0; i < shares.size(); ++i) multipoles[i] += shares[i] * strain;
    sizes = {std::abs(strain), sizes[0], sizes[1]};
    negligible = std::max(negligible, machine_epsilon * sizes[0]);
    if (l > first_reflected && std::max(sizes[0], sizes[1]) < negligible && sizes[0] < sizes[2])
      break;
  }
  multipoles.resize(solved);
  return multipoles;
}

}  // namespace gyroflux
