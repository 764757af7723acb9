#include <map>
#include <utility>
#include <vector>

#include "gyroflux/frequency/bound_source.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/source/worldline_source.hpp"

namespace gyroflux {
namespace {

/// Each term of the source acts on one rung of the angular ladder, and one derivative in r.
struct TermPlace {
  SourceTerm WorldlineSource::*term;
  double HarmonicLadder::*angular;
  int order;
};

constexpr std::array<TermPlace, 5> places = {{{&WorldlineSource::llg, &HarmonicLadder::twice, 0},
                                              {&WorldlineSource::lg, &HarmonicLadder::once, 0},
                                              {&WorldlineSource::lg_r, &HarmonicLadder::once, 1},
                                              {&WorldlineSource::g_r, &HarmonicLadder::value, 1},
                                              {&WorldlineSource::g_rr, &HarmonicLadder::value, 2}}};

/// outward exp(i angle) + inward exp(-i angle)
struct Passages {
  Complex even, odd;
  double size = 0;

  Passages() = default;
  Passages(Complex outward, Complex inward)
      : even(outward + inward),
        odd(imaginary_unit * (outward - inward)),
        size(std::abs(outward) + std::abs(inward)) {}
  Complex at(Complex turn) const { return even * turn.real() + odd * turn.imag(); }
};

/// A term's action on F ~ exp(i (omega v - m phi~)) is (still + omega moving) F + sloping d_r F.
struct NodeTerm {
  Passages still, moving, sloping;
};
using Node = std::array<NodeTerm, places.size()>;

class EquatorialSource final : public BoundSource {
 public:
  EquatorialSource(const BoundWorldline& worldline, int m) : worldline_(worldline), m_(m) {}

  void choose_mode(int /*k*/, double omega, const Spheroidal& harmonic) override {
    const std::size_t count = harmonic.coefficients.size();
    if (basis_.size() < count) basis_ = harmonic_ladders(m_, static_cast<int>(2 * count), pi / 2);
    HarmonicLadder sum;
    for (std::size_t i = 0; i < count; ++i) {
      sum.value += harmonic.coefficients[i] * basis_[i].value;
      sum.once += harmonic.coefficients[i] * basis_[i].once;
      sum.twice += harmonic.coefficients[i] * basis_[i].twice;
    }
    const double q = worldline_.orbit().a * omega;
    omega_ = omega;
    angular_ = {sum.value, sum.once + q * sum.value,
                sum.twice + q * (2 * sum.once + q * sum.value)};
    // A harmonic is known to the round-off of its amplitude, also where it passes through zero.
    const double rung = std::sqrt(std::abs(harmonic.lambda)) + std::abs(q) + 1;
    const double amplitude = std::abs(angular_.value) + std::abs(angular_.once) / rung;
    sizes_ = {amplitude, amplitude * rung, amplitude * rung * rung};
  }

  void fill(std::span<const Complex> turns, std::span<RadialWeights> weights) override {
    const std::vector<Node>& nodes = nodes_on(turns.size() - 1);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      RadialWeights sum;
#pragma GCC unroll 5
      for (std::size_t t = 0; t < places.size(); ++t) {
        const NodeTerm& term = nodes[i][t];
        const int j = places[t].order;
        const double angular = angular_.*places[t].angular;
        const double size = sizes_.*places[t].angular;
        sum.values[j] += angular * (term.still.at(turns[i]) + omega_ * term.moving.at(turns[i]));
        sum.values[j + 1] += angular * term.sloping.at(turns[i]);
        sum.sizes[j] += size * (term.still.size + std::abs(omega_) * term.moving.size);
        sum.sizes[j + 1] += size * term.sloping.size;
      }
      weights[i] = sum;
    }
  }

 private:
  /// On the way out and on the way in, which differ in the sign of p^r, v^r and S^(t phi).
  std::pair<WorldlineSource, WorldlineSource> per_mino_time(double phase) const {
    const double a = worldline_.orbit().a;
    WorldlineEvent point = worldline_.at_phase(phase);
    const auto time_rate = static_cast<double>(worldline_.motion().radial.at(phase).time_rate);
    point.velocity = scaled(time_rate / point.velocity[0], point.velocity);
    const WorldlineSource outward = worldline_source(a, to_ingoing(a, point));
    point.velocity[1] *= -1;
    point.body.momentum[1] *= -1;
    std::swap(point.body.spin[0][3], point.body.spin[3][0]);
    return {outward, worldline_source(a, to_ingoing(a, point))};
  }

  const std::vector<Node>& nodes_on(std::size_t intervals) {
    std::vector<Node>& nodes = nodes_[intervals];
    while (nodes.size() <= intervals) {
      const double phase = pi * static_cast<double>(nodes.size()) / static_cast<double>(intervals);
      const auto [outward, inward] = per_mino_time(phase);
      Node& node = nodes.emplace_back();
      for (std::size_t t = 0; t < places.size(); ++t) {
        const SourceTerm& out = outward.*places[t].term;
        const SourceTerm& in = inward.*places[t].term;
        const Complex spin(0, m_);
        node[t] = {{out.value - spin * out.gradient[3], in.value - spin * in.gradient[3]},
                   {imaginary_unit * out.gradient[0], imaginary_unit * in.gradient[0]},
                   {out.gradient[1], in.gradient[1]}};
      }
    }
    return nodes;
  }

  const BoundWorldline& worldline_;
  int m_;
  std::vector<HarmonicLadder> basis_;
  std::map<std::size_t, std::vector<Node>> nodes_;
  double omega_ = 0;
  HarmonicLadder angular_, sizes_;
};

}  // namespace

std::unique_ptr<BoundSource> equatorial_source(const BoundWorldline& worldline, int m) {
  return std::make_unique<EquatorialSource>(worldline, m);
}

}  // namespace gyroflux
