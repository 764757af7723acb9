#include "gyroflux/lanes/spinning_terms.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "gyroflux/math/central_nodes.hpp"
#include "gyroflux/source/worldline_source.hpp"

namespace gyroflux {
namespace {

using Node = SpinningTerms::Node;
using Factor = SpinningTerms::Factor;

/// All that the source depends on. The velocity is per unit of Mino time.
struct LocalState {
  LocalState(const RadialLaw<Dual>& law, double phase) : a(static_cast<double>(law.a)) {
    const LibrationRates<Dual> point = law.at(phase);
    sigma = law.sigma;
    r = point.coordinate;
    velocity = {point.time_rate, point.velocity, 0, point.azimuth_rate};
    // The velocity is `inertia` times p, plus `hidden` times (a d_t + d_phi).
    const Dual inertia = r * r - sigma * sigma / r;
    const Dual hidden = law.x() * law.slip(r);
    momentum = {(point.time_rate - law.a * hidden) / inertia, point.velocity / inertia, 0,
                (point.azimuth_rate - hidden) / inertia};
  }

  /// Moved along its derivative by `shift`, on the way out or in.
  WorldlineSource source(double shift, int direction) const {
    const auto moved = [shift](const Dual& x) {
      return static_cast<double>(x.value + shift * x.slope);
    };
    WorldlineEvent event;
    SpinningBody& body = event.body;
    body.position = {0, moved(r), 0, 0};
    std::ranges::transform(momentum, body.momentum.begin(), moved);
    std::ranges::transform(velocity, event.velocity.begin(), moved);
    body.momentum[1] *= direction;
    event.velocity[1] *= direction;
    body.observer = body.momentum;
    body.spin =
        aligned_spin(moved(sigma), moved(r), KerrGeometry(a, moved(r), 0).lower(body.momentum));
    return worldline_source(a, to_ingoing(a, event));
  }

  double a;
  Dual sigma, r;
  std::array<Dual, 4> momentum, velocity;
};

/// Adds the source times `weight`. On F ~ exp(i (omega v - m phi~)), a term of it acts as
/// (value - i m gradient^phi + i omega gradient^v) F + gradient^r d_r F.
void add_source(Node& node, const LocalState& state, double shift, double weight) {
  const WorldlineSource outward = state.source(shift, 1);
  const WorldlineSource inward = state.source(shift, -1);
  const auto add = [&](int order, int rung, Factor factor, Complex out, Complex in) {
    std::size_t i = 0;
    const auto& places = SpinningTerms::places;
    while (places[i].order != order || places[i].rung != rung || places[i].factor != factor) ++i;
    SpinningTerms::Term& term = node[i];
    term.even_re += weight * (out.real() + in.real());
    term.even_im += weight * (out.imag() + in.imag());
    term.odd_re -= weight * (out.imag() - in.imag());
    term.odd_im += weight * (out.real() - in.real());
    term.size += std::sqrt(std::norm(out)) + std::sqrt(std::norm(in));
  };
  const auto add_term = [&](SourceTerm WorldlineSource::*member, int order, int rung) {
    const SourceTerm& out = outward.*member;
    const SourceTerm& in = inward.*member;
    constexpr Complex i = imaginary_unit;
    add(order, rung, Factor::One, out.value, in.value);
    add(order, rung, Factor::M, -i * out.gradient[3], -i * in.gradient[3]);
    add(order, rung, Factor::Omega, i * out.gradient[0], i * in.gradient[0]);
    add(order + 1, rung, Factor::One, out.gradient[1], in.gradient[1]);
  };
  add_term(&WorldlineSource::llg, 0, 2);
  add_term(&WorldlineSource::lg, 0, 1);
  add_term(&WorldlineSource::lg_r, 1, 1);
  add_term(&WorldlineSource::g_r, 1, 0);
  add_term(&WorldlineSource::g_rr, 2, 0);
}

struct Neighbour {
  double shift, weight, rough_weight;
};

}  // namespace

// At a fixed r the source is a cubic in the rest of the state, and a difference of fourth order is
// exact. In r it has a pole on the horizon, from which one of eighth order keeps far away.
SpinningTerms::SpinningTerms(const RadialLaw<Dual>& law, int intervals, bool with_slopes)
    : values(intervals + 1), slopes(with_slopes ? intervals + 1 : 0) {
  const Extended horizon = 1 + std::sqrt((1 - law.a) * (1 + law.a));
  for (int i = 0; i <= intervals; ++i) {
    const LocalState state(law, pi * i / intervals);
    add_source(values[i], state, 0, 1);
    if (!with_slopes) continue;
    const Extended stretch = std::abs(state.r.slope) / (state.r.value - horizon);
    const Extended boost = (std::abs(state.momentum[0].slope) + std::abs(state.momentum[1].slope)) /
                           state.momentum[0].value;
    const auto step = static_cast<double>(1 / (1 / state.r.value + 4 * boost + 200 * stretch));
    for (const Neighbour& node : central_nodes<Neighbour>(
             stretch > 0 ? 4 : 2, step, [](double shift) { return std::optional(shift); })) {
      add_source(slopes[i], state, node.shift, node.weight);
    }
    slope_noise = std::max(slope_noise, 2 / step);
  }
}

}  // namespace gyroflux
