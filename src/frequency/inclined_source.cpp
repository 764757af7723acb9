// The source of worldline_source.hpp for a geodesic. Per unit of Mino time it is
//   -(z / 8 z*) [nu^2 (LLG - 2 w LG / z) + mu^2 (G'' - 2 G' / z)
//                + 2 nu mu (LG' - (1/z + 1/z*) LG + w (1/z* - 1/z) G')],
// where nu = p.n = -(P + dr/dlambda) / Delta depends on the radial motion alone, and
// mu = p.m = dtheta/dlambda + i (a E sin - L / sin) on the polar motion. Only 1/z* joins the two.
// Expanded in powers of -i a cos(theta) / r, the double average is a short sum of products.
#include <map>
#include <vector>

#include "gyroflux/frequency/bound_source.hpp"
#include "gyroflux/math/harmonics.hpp"

namespace gyroflux {
namespace {

struct PolarNode {
  Advance advance;
  double weight;  ///< in the average over Mino time, for both passages
  double theta, sine, cosine;
  Complex mu;  ///< on the way south
  std::vector<HarmonicLadder> basis;
};

struct RadialNode {
  double u;                ///< 1/r
  double outward, inward;  ///< nu
};

/// The factors of the five radial functions nu^2 R, nu R, nu R', R' and R''.
template <class Number>
struct Factors {
  Number nu_nu, nu, nu_slope, slope, curvature;
};

/// The averages of LLX, w LX / i, mu^2 X, mu LX / i and mu w X, times a power of a cos(theta).
using Moments = std::array<double, 5>;

class InclinedSource final : public BoundSource {
 public:
  InclinedSource(const BoundWorldline& worldline, int m) : worldline_(worldline), m_(m) {
    const BoundOrbit& orbit = worldline.orbit();
    const auto highest = static_cast<double>(worldline.motion().polar.at(0).coordinate);
    const double ratio = std::abs(orbit.a) * highest * (1 + orbit.e) / orbit.p;
    while ((powers_ + 1) * std::pow(ratio, powers_) > 1e-16) ++powers_;
  }

  void choose_mode(int k, double omega, const Spheroidal& harmonic) override {
    const double a = worldline_.orbit().a;
    const int count = static_cast<int>(harmonic.coefficients.size());
    // Along the orbit a spherical harmonic has no harmonics beyond l, so the trapezoid rule reaches
    // round-off once it resolves the highest l, the mode's own m + k, and the slow modulations.
    const int bandwidth = lowest_l(m_) + count + std::abs(m_ + k) + powers_ / 2 + 6;
    std::vector<Moments> moments(powers_);
    Moments sizes{};
    for (PolarNode& node : polar_nodes_on(4 * (bandwidth / 8 + 1))) {
      if (std::ssize(node.basis) < count) node.basis = harmonic_ladders(m_, count + 8, node.theta);
      HarmonicLadder sum;
      for (int i = 0; i < count; ++i) {
        sum.value += harmonic.coefficients[i] * node.basis[i].value;
        sum.once += harmonic.coefficients[i] * node.basis[i].once;
        sum.twice += harmonic.coefficients[i] * node.basis[i].twice;
      }
      const double q = a * omega * node.sine;
      const double once = sum.once + q * sum.value;
      const double twice = sum.twice + q * (sum.once + once);
      const Complex turn =
          std::polar(node.weight, k * node.advance.angle + omega * node.advance.time -
                                      m_ * node.advance.azimuth);
      const Complex turned = node.mu * turn;
      const double w = a * node.sine;
      Moments term = {twice * turn.real(), w * once * turn.real(),
                      sum.value * (node.mu * turned).real(), once * turned.imag(),
                      -w * sum.value * turned.imag()};
      const double mu = modulus_bound(node.mu);
      sizes[0] += node.weight * std::abs(twice);
      sizes[2] += node.weight * mu * mu * std::abs(sum.value);
      sizes[3] += node.weight * mu * std::abs(once);
      for (Moments& moment : moments) {
        for (std::size_t i = 0; i < term.size(); ++i) {
          moment[i] += term[i];
          term[i] *= a * node.cosine;
        }
      }
    }
    expand(moments, k);
    // The phase at each node is rounded too.
    const double noise = (1 + std::sqrt(bandwidth) / 4) / 8;
    sizes_ = {noise * sizes[0], noise * 4 * sizes[3], noise * 2 * sizes[3], noise * 2 * sizes[2],
              noise * sizes[2]};
  }

  void fill(std::span<const Complex> turns, std::span<RadialWeights> weights) override {
    const std::vector<RadialNode>& nodes = radial_nodes_on(turns.size() - 1);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const auto [u, out, in] = nodes[i];
      Factors<Complex> f{};
      for (std::size_t s = series_.size(); s-- > 0;) {
        const Factors<Complex>& c = series_[s];
        f = {f.nu_nu * u + c.nu_nu, f.nu * u + c.nu, f.nu_slope * u + c.nu_slope,
             f.slope * u + c.slope, f.curvature * u + c.curvature};
      }
      const Complex turn = turns[i];
      const double plain = 2 * turn.real();
      const Complex nu = out * turn + in * conj(turn);
      const Complex nu_nu = out * out * turn + in * in * conj(turn);
      const double nu_size = std::abs(out) + std::abs(in);
      weights[i] = {
          {nu_nu * f.nu_nu + nu * f.nu, nu * f.nu_slope + plain * f.slope, plain * f.curvature, 0},
          {(out * out + in * in) * sizes_.nu_nu + nu_size * u * sizes_.nu,
           nu_size * sizes_.nu_slope + 2 * u * sizes_.slope, 2 * sizes_.curvature, 0}};
    }
  }

 private:
  /// With g = -i a cos(theta) / r: z / z* = 1 + 2 g + 2 g^2 + ..., and r / z* = 1 + g + g^2 + ...
  /// The body starts on the equator, a quarter of a polar period before the phase is zero.
  void expand(const std::vector<Moments>& moments, int k) {
    constexpr Complex i = imaginary_unit;
    constexpr std::array<Complex, 4> quarter_turns = {1, i, -1, Complex(0, -1)};
    series_.assign(powers_ + 1, {});
    for (int s = 0; s < powers_; ++s) {
      const Complex unit = -0.125 * quarter_turns[((k - s) % 4 + 4) % 4];
      const double ratio = s == 0 ? 1 : 2;
      const auto [llx, wlx, mu_mu_x, mu_lx, mu_w_x] = moments[s];
      series_[s].nu_nu += unit * (ratio * llx);
      series_[s + 1].nu_nu += unit * i * (-2 * wlx);
      series_[s + 1].nu += unit * i * (-4 * (s + 1) * mu_lx);
      series_[s].nu_slope += unit * i * (2 * ratio * mu_lx);
      series_[s + 1].nu_slope += unit * (4 * s * mu_w_x);
      series_[s + 1].slope += unit * (-2 * mu_mu_x);
      series_[s].curvature += unit * (ratio * mu_mu_x);
    }
  }

  std::vector<PolarNode>& polar_nodes_on(int intervals) {
    std::vector<PolarNode>& nodes = polar_nodes_[intervals];
    const BoundOrbit& orbit = worldline_.orbit();
    const PolarMotion& polar = worldline_.motion().polar;
    for (int i = static_cast<int>(nodes.size()); i <= intervals; ++i) {
      const double phase = pi * i / intervals;
      const LibrationPoint point = polar.at(phase);
      const auto sine = static_cast<double>(polar.sin_theta(phase));
      const auto cosine = static_cast<double>(point.coordinate);
      const double share = (i == 0 || i == intervals ? 0.5 : 1) / intervals;
      nodes.push_back({polar.advance(phase),
                       static_cast<double>(share * point.dwell * polar.integrals().frequency()),
                       std::atan2(sine, cosine),
                       sine,
                       cosine,
                       {static_cast<double>(point.velocity),
                        orbit.a * orbit.energy * sine - orbit.angular_momentum / sine},
                       {}});
    }
    return nodes;
  }

  const std::vector<RadialNode>& radial_nodes_on(std::size_t intervals) {
    std::vector<RadialNode>& nodes = radial_nodes_[intervals];
    const Extended a = worldline_.orbit().a;
    const RadialMotion& radial = worldline_.motion().radial;
    while (nodes.size() <= intervals) {
      const LibrationPoint point =
          radial.at(pi * static_cast<double>(nodes.size()) / static_cast<double>(intervals));
      const Extended r = point.coordinate;
      const auto nu = [&](Extended velocity) {
        return static_cast<double>(-(radial.radial_energy(r) + velocity) / (r * (r - 2) + a * a));
      };
      nodes.push_back({static_cast<double>(1 / r), nu(point.velocity), nu(-point.velocity)});
    }
    return nodes;
  }

  const BoundWorldline& worldline_;
  int m_;
  int powers_ = 1;  ///< of a cos(theta) / r, which reach round-off
  std::map<int, std::vector<PolarNode>> polar_nodes_;
  std::map<std::size_t, std::vector<RadialNode>> radial_nodes_;
  std::vector<Factors<Complex>> series_;  ///< in powers of 1/r
  Factors<double> sizes_{};
};

}  // namespace

std::unique_ptr<BoundSource> inclined_source(const BoundWorldline& worldline, int m) {
  return std::make_unique<InclinedSource>(worldline, m);
}

}  // namespace gyroflux
