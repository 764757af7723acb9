#pragma once

#include "lane_heun.hpp"

// The two radial solutions of frequency/radial_equation.hpp across the orbit, and their integrals
// against a source.
namespace gyroflux {
namespace {

/// The trapezoid rule on the even and on the odd nodes.
template <class Real>
struct LaneQuadrature {
  std::array<Cx<Real>, 2> halves{};
  Pack size;
};

template <class Real>
class LaneOverlap {
 public:
  void solve(double a, int m, const LaneModes<Real>& modes, const Real& lambda,
             const RadialNode& periapsis, const RadialNode& apoapsis) {
    const double gap = 2 * std::sqrt((1 - a) * (1 + a));
    const double horizon = 1 + gap / 2;
    const Real& omega = modes.omega;
    m_ = m;
    modes_ = modes;
    lambda_ = lambda;
    k_horizon_ = 2 * horizon * omega - a * m;
    // R_in = Delta^2 exp(-i Phi) f, and R_up = exp(i Phi) f.
    const LaneHeun<Real> in{.d = gap,
                            .p0 = {Real(3 * gap), -2 * k_horizon_},
                            .p1 = {Real(6), -4 * horizon * omega},
                            .q0 = {4 - lambda, -10 * horizon * omega},
                            .p2 = -2 * omega,
                            .q1 = -10 * omega,
                            .precision = modes.precision};
    const LaneHeun<Real> up{.d = gap,
                            .p0 = {Real(-gap), 2 * k_horizon_},
                            .p1 = {Real(-2), 4 * horizon * omega},
                            .q0 = {-lambda, -6 * horizon * omega},
                            .p2 = 2 * omega,
                            .q1 = -6 * omega,
                            .precision = modes.precision};
    in.trace(in.regular_at(periapsis.height), periapsis.height, apoapsis.height, in_);

    // The way down from i infinity / omega stays outside the widest light ring, at r = 4.
    const double landing = std::max(apoapsis.height, 4 - horizon);
    const Pack height =
        (2 - std::log(modes.precision) / 2 + rough_root(magnitude(value_of(lambda)))) /
        value_of(omega);
    up.trace(up.continued(up.outgoing_at(landing, height), landing, apoapsis.height),
             apoapsis.height, periapsis.height, up_);
  }

  template <class Source>
  void integrate(const std::vector<RadialNode>& nodes, const Source& source,
                 const typename Source::Angular& angular, LaneQuadrature<Real>& with_in,
                 LaneQuadrature<Real>& with_up) const {
    with_in = with_up = {};
    const auto* in_step = in_.steps.data();
    const auto* up_step = &up_.steps.back();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const RadialNode& node = nodes[i];
      while (in_step != &in_.steps.back() && node.height > in_step[1].start) ++in_step;
      while (up_step != up_.steps.data() && node.height > up_step->start) --up_step;

      const Cx<Real> turn = turn_of(node.advance, modes_.n, modes_.omega, m_);
      const Cx<Real> factor =
          spread<Real>(node.weight) * turn_by(node.tortoise * modes_.omega - m_ * node.twist);
      const LaneWeights<Real, 2> c = reduced(source.weights(angular, i, turn), node);

      Reading in{in_, *in_step, node.height};
      Reading up{up_, *up_step, node.height};
      while (in.left > up.left) in.advance();
      while (up.left > in.left) up.advance();
      while (in.left > 0) {
        in.advance();
        up.advance();
      }
      const auto add = [&](LaneQuadrature<Real> & sum, const Cx<Real>& own_factor, double weight,
                           const Cx<Real>& value, const Cx<Real>& slope)
          __attribute__((always_inline)) {
        Cx<Real>& half = sum.halves[i % 2];
        half =
            plus_product(half, own_factor, plus_product(c.values[0] * value, c.values[1], slope));
        sum.size = sum.size + weight * (c.sizes[0] * size_of(value) + c.sizes[1] * size_of(slope));
      };
      add(with_up, factor, node.weight.value, up.value, up_step->inverse_length * up.slope);
      // For R_in, g = Delta^2 exp(-2 i Phi) f.
      add(with_in, node.delta * conjugate(factor), node.delta * node.weight.value,
          node.delta * in.value,
          plus_product(node.delta * in_step->inverse_length * in.slope, twisting(node), in.value));
    }
  }

  /// At apoapsis and at periapsis, where R_up and R_in have just come from their boundaries.
  std::array<Cx<Real>, 2> wronskians(const std::vector<RadialNode>& nodes) const {
    const auto at = [this](const RadialNode& node, const LaneState<Real>& in,
                           const LaneState<Real>& up) {
      return node.delta * (in.value * up.slope - up.value * in.slope) -
             twisting(node) * in.value * up.value;
    };
    return {at(nodes.back(), in_.last, up_.first), at(nodes.front(), in_.first, up_.last)};
  }

  const LanePath<Real>& in() const { return in_; }
  const LanePath<Real>& up() const { return up_; }

 private:
  /// Horner's rule for a step's series and its derivative. Two of them can overlap in time.
  struct Reading {
    [[gnu::always_inline]] Reading(const LanePath<Real>& path,
                                   const typename LanePath<Real>::Step& step, double x)
        : terms(&path.terms[step.first]),
          left(step.count - 1),
          share((x - step.start) * step.inverse_length),
          value(terms[left]) {}

    [[gnu::always_inline]] void advance() {
      slope = share * slope + value;
      value = share * value + terms[--left];
    }

    const Cx<Real>* terms;
    int left;
    Pack share;
    Cx<Real> value, slope;
  };

  /// 2 Delta' - 2 i K
  [[gnu::always_inline]] Cx<Real> twisting(const RadialNode& node) const {
    return {Real(4 * (node.r.value - 1)), -2 * (k_horizon_ + node.ring.value * modes_.omega)};
  }

  /// Removes the higher derivatives by Delta g'' = (Delta' - 2 i K) g' + (lambda + 6 i omega r) g.
  /// The solutions are read where the node is at this sigma, so its move goes into the weights.
  template <std::size_t Orders>
  [[gnu::always_inline]] LaneWeights<Real, 2> reduced(LaneWeights<Real, Orders> weights,
                                                      const RadialNode& node) const {
    auto& values = weights.values;
    auto& sizes = weights.sizes;
    const Real r = spread<Real>(node.r);
    const Real inverse = spread<Real>(node.inverse_delta);
    const Real k = k_horizon_ + spread<Real>(node.ring) * modes_.omega;
    const Real omega_r = modes_.omega * r;
    if constexpr (Orders > 3) {
      const Cx<Real> third = inverse * values[3];
      const Pack third_size = value_of(inverse) * sizes[3];
      const Cx<Real> third_slope{lambda_ + 2, 2 * omega_r};
      values[2] = values[2] - (2 * k) * times_i(third);
      values[1] = plus_product(values[1], third, third_slope);
      values[0] = values[0] + (6 * modes_.omega) * times_i(third);
      sizes[2] = sizes[2] + third_size * 2 * magnitude(value_of(k));
      sizes[1] = sizes[1] + third_size * size_of(third_slope);
      sizes[0] = sizes[0] + third_size * 6 * magnitude(value_of(modes_.omega));
    }
    const Cx<Real> second = inverse * values[2];
    const Pack second_size = value_of(inverse) * sizes[2];
    const Cx<Real> friction{spread<Real>(2 * (node.r - 1)), -2 * k};
    const Cx<Real> potential{lambda_, 6 * omega_r};
    LaneWeights<Real, 2> c{
        {plus_product(values[0], second, potential), plus_product(values[1], second, friction)},
        {sizes[0] + second_size * size_of(potential), sizes[1] + second_size * size_of(friction)}};
    if constexpr (is_dual<Real>) {
      const double move = node.r.slope;
      const Cx<Pack> on_value = value_of(c.values[0]);
      const Cx<Pack> on_slope = (move * node.inverse_delta.value) * value_of(c.values[1]);
      const Pack turning = move * node.inverse_delta.value * k.value;
      add_to_slope(c.values[0],
                   plus_product(turning * times_i(on_value), on_slope, value_of(potential)));
      add_to_slope(c.values[1],
                   plus_product(move * on_value, on_slope, Cx<Pack>{friction.re.value, -k.value}));
    }
    return c;
  }

  int m_ = 0;
  LaneModes<Real> modes_;
  Real lambda_, k_horizon_;
  LanePath<Real> in_, up_;
};

}  // namespace
}  // namespace gyroflux
