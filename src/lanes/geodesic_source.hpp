#pragma once

#include "lane_harmonic.hpp"

// The source of source/worldline_source.hpp for a geodesic. Per unit of Mino time it is
//   -(z / 8 z*) [nu^2 (LLG - 2 w LG / z) + mu^2 (G'' - 2 G' / z)
//                + 2 nu mu (LG' - (1/z + 1/z*) LG + w (1/z* - 1/z) G')],
// where nu = p.n = -(P + dr/dlambda) / Delta depends on the radial motion alone, and
// mu = p.m = dtheta/dlambda + i (a E sin - L / sin) on the polar motion. Only 1/z* joins the two.
// Expanded in powers of -i a cos(theta) / r, the double average is a short sum of products.
//
// To first order in sigma, a spinning body has this source on its virtual geodesic, and also
//   (sigma / 8q) [nu (w LG' - z LLG') + mu (LG' - z LG'')]      (Skoupy, arXiv:2603.13482).
namespace gyroflux {
namespace {

template <class Real>
class GeodesicSource {
 public:
  static constexpr std::size_t orders = 3;

  /// What one register of modes needs at every radius.
  struct Angular {
    /// The factors of nu^2 R, nu R, nu R' / i, R' / i and R'', for each power of 1/r. Odd powers
    /// are imaginary.
    std::vector<std::array<Real, 5>> series;
    std::array<Pack, 5> sizes;
    /// Of the spin's term: LLX, w LX / i + a cos LLX, mu LX / i, and a cos mu LX / i.
    std::array<Pack, 4> spin;
  };

  GeodesicSource(SampledOrbit& orbit, int m)
      : orbit_(orbit),
        m_(m),
        ladders_(orbit, m),
        is_equatorial_(orbit.orbit().polar.sin_inclination.value == 0),
        ratio_(std::abs(orbit.a()) * orbit.radial_nodes(2).front().inverse_r.value *
               static_cast<double>(orbit.orbit().polar.sin_inclination.value)) {}

  void choose_grid(int intervals) { nodes_ = orbit_.radial_nodes(intervals).data(); }

  void average(const LaneModes<Real>& modes, const LaneHarmonic<Real>& harmonic, Angular& angular) {
    int powers = is_dual<Real> && ratio_ > 0 ? 2 : 1;
    for (double rest = ratio_; (powers + 1) * rest > modes.precision / 2; rest *= ratio_) ++powers;
    // Along the orbit a spherical harmonic has no harmonics beyond l, so the midpoint rule reaches
    // round-off once it resolves the highest l, the mode's own m + k, and the slow modulations.
    const int bandwidth = lowest_l(m_) + static_cast<int>(harmonic.coefficients.size()) +
                          static_cast<int>(largest(magnitude(modes.k + m_))) + powers / 2 + 6;
    const int intervals = is_equatorial_ ? 1 : 4 * (bandwidth / 8 + 1);
    const std::vector<PolarNode>& nodes = orbit_.polar_nodes(intervals);
    const auto& basis = ladders_.basis(intervals, harmonic.coefficients.size());
    terms_.resize(nodes.size());
    std::array<Pack, 3> sizes{};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const PolarNode& node = nodes[i];
      const auto ladder = ladders_.at(node, basis[i], harmonic, modes.omega);
      const auto& [value, once, twice] = ladder;
      const Cx<Real> turn =
          spread<Real>(node.weight) * turn_of(node.advance, modes.k, modes.omega, m_);
      const Cx<Real> mu{spread<Real>(node.speed), spread<Real>(node.drift)};
      const Cx<Real> turned = mu * turn;
      const Real w = spread<Real>(orbit_.a() * node.sine);
      terms_[i] = {twice * turn.re, w * once * turn.re, value * (mu * turned).re, once * turned.im,
                   -w * value * turned.im};
      std::array<Pack, 3> own = {magnitude(value_of(value)), magnitude(value_of(once)),
                                 magnitude(value_of(twice))};
      if (is_equatorial_)
        own = ladders_.amplitudes(ladder, harmonic, orbit_.a() * value_of(modes.omega));
      const double mu_size = std::abs(node.speed.value) + std::abs(node.drift.value);
      sizes = {sizes[0] + node.weight.value * mu_size * mu_size * own[0],
               sizes[1] + node.weight.value * mu_size * own[1],
               sizes[2] + node.weight.value * own[2]};
    }
    expand(nodes, powers, angular);
    // The phase at each node is rounded too.
    const double noise = (is_equatorial_ ? 1 : 1 + std::sqrt(bandwidth) / 4) / 8;
    angular.sizes = {noise * sizes[2], noise * 4 * sizes[1], noise * 2 * sizes[1],
                     noise * 2 * sizes[0], noise * sizes[0]};
  }

  /// `turn` is exp(i (omega t - m phi)) of the radial motion, on the way out.
  [[gnu::always_inline]] LaneWeights<Real, orders> weights(const Angular& angular, std::size_t i,
                                                           const Cx<Real>& turn) const {
    const RadialNode& node = nodes_[i];
    const Real u = spread<Real>(node.inverse_r);
    const Real square = spread<Real>(node.inverse_r * node.inverse_r);
    std::size_t s = angular.series.size() - 2;
    std::array<Real, 5> even = angular.series[s];
    std::array<Real, 5> odd = angular.series[s + 1];
    while (s > 0) {
      s -= 2;
#pragma GCC unroll 5
      for (std::size_t j = 0; j < even.size(); ++j) {
        even[j] = even[j] * square + angular.series[s][j];
        odd[j] = odd[j] * square + angular.series[s + 1][j];
      }
    }
    const Cx<Real> of_nu_nu{even[0], u * odd[0]};
    const Cx<Real> of_nu{even[1], u * odd[1]};
    Cx<Real> of_nu_slope{-u * odd[2], even[2]};
    Cx<Real> of_slope{-u * odd[3], even[3]};
    Cx<Real> of_curvature{even[4], u * odd[4]};
    if constexpr (is_dual<Real>) {
      const auto& [llx, lateral, mu_lx, raised_mu_lx] = angular.spin;
      add_to_slope(of_nu_slope, {-node.r.value * llx, lateral});
      of_slope.im.slope = of_slope.im.slope + mu_lx;
      add_to_slope(of_curvature, {-raised_mu_lx, -node.r.value * mu_lx});
    }

    const Varied sum = node.outward + node.inward;
    const Varied difference = node.outward - node.inward;
    const Varied squares = node.outward * node.outward + node.inward * node.inward;
    const Real plain = 2 * turn.re;
    const Cx<Real> nu{spread<Real>(sum) * turn.re, spread<Real>(difference) * turn.im};
    const Cx<Real> nu_nu{spread<Real>(squares) * turn.re, spread<Real>(sum * difference) * turn.im};
    const double nu_size = std::abs(sum.value);
    const double inverse = node.inverse_r.value;
    const auto& sizes = angular.sizes;
    return {{plus_product(nu * of_nu, nu_nu, of_nu_nu),
             plus_product(plain * of_slope, nu, of_nu_slope), plain * of_curvature},
            {squares.value * sizes[0] + nu_size * inverse * sizes[1],
             nu_size * sizes[2] + 2 * inverse * sizes[3], 2 * sizes[4]}};
  }

 private:
  /// The averages of LLX, w LX / i, mu^2 X, mu LX / i and mu w X, times a power of a cos(theta).
  using Moments = std::array<Real, 5>;

  /// With g = -i a cos(theta) / r: z / z* = 1 + 2 g + 2 g^2 + ..., and r / z* = 1 + g + g^2 + ...
  void expand(const std::vector<PolarNode>& nodes, int powers, Angular& angular) {
    angular.series.resize(2 * (powers / 2 + 1));
    angular.spin = {};
    heights_.assign(nodes.size(), 1);
    const double spin = static_cast<double>(orbit_.orbit().spin_over_q.slope) / 8;
    Moments lower{};
    for (int s = 0; s < std::ssize(angular.series); ++s) {
      Moments own{};
      for (std::size_t i = 0; s < powers && i < nodes.size(); ++i) {
        const Real height = spread<Real>(heights_[i]);
#pragma GCC unroll 5
        for (std::size_t j = 0; j < own.size(); ++j) own[j] = own[j] + height * terms_[i][j];
        heights_[i] = heights_[i] * (orbit_.a() * nodes[i].cosine);
      }
      const double unit = s % 4 == 0 || s % 4 == 3 ? -0.125 : 0.125;
      const double ratio = s == 0 ? 1 : 2;
      angular.series[s] = {unit * (ratio * own[0] + 2 * lower[1]), unit * 4 * s * lower[3],
                           unit * (2 * ratio * own[3] + 4.0 * (s - 1) * lower[4]),
                           -2 * unit * lower[2], unit * ratio * own[2]};
      if (s == 1) {
        angular.spin = {spin * value_of(lower[0]), spin * value_of(lower[1] + own[0]),
                        spin * value_of(lower[3]), spin * value_of(own[3])};
      }
      lower = own;
    }
  }

  SampledOrbit& orbit_;
  int m_;
  LaneLadders<Real> ladders_;
  bool is_equatorial_;
  double ratio_;  ///< the largest a cos(theta) / r
  const RadialNode* nodes_ = nullptr;
  std::vector<Moments> terms_;  ///< at each polar node
  std::vector<Varied> heights_;
};

}  // namespace
}  // namespace gyroflux
