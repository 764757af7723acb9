// The Newton-Wigner condition: V = p / mu + n, with n the observer of zero angular momentum. V is
// scaled to V.p = -mu, which makes sigma the spin in the frame of p. On a circle mu = 1.
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {
namespace {

constexpr int most_iterations = 40;

Dual dot(const FrameVector& f, const FrameVector& g) {
  return -(f.lag * g.time() + f.along * g.lag);
}

// The torque balance is h + sigma B(v, V) = 0, where h is the part of p along the normal of v.
std::optional<CircularState> circular_state(const Equator& equator, const Dual& sigma,
                                            const FrameVector& v) {
  const Extended a = equator.a;
  const auto n = unit({equator.r + a * (a * equator.u + equator.lapse), -a * equator.lapse});
  if (!n) return std::nullopt;
  Dual hidden = 0;
  int small_steps = 0;  // the second makes the derivatives belong to the root too
  for (int i = 0; i < most_iterations; ++i) {
    const Dual cosh = square_root(1 + hidden * hidden);
    const FrameVector p = {v.lag / (cosh + hidden), cosh * v.along + hidden * v.time()};
    const Dual scale = 1 / (1 - dot(p, *n));
    const FrameVector V = {scale * (p.lag + n->lag), scale * (p.along + n->along)};
    if (small_steps == 2) return CircularState{.momentum = p, .observer = V, .mass_excess = 0};
    // As p turns by a unit of rapidity, V changes by scale times the normal of n.
    const Extended slope = 1 + (sigma * scale * equator.turning(v, n->normal()) / cosh).value;
    if (!(slope > 0)) break;
    const Dual step = (hidden + sigma * equator.turning(v, V)) / slope;
    hidden = hidden - step;
    if (std::abs(step.value) <= 1e-11 * (std::abs(hidden.value) + v.along.value)) ++small_steps;
  }
  return std::nullopt;
}

double lapse(const KerrGeometry& geometry) { return 1 / std::sqrt(-geometry.inverse_metric[0][0]); }

Vector4 normal(const KerrGeometry& geometry) {
  return scaled(-lapse(geometry), geometry.inverse_metric[0]);
}

// v^c nabla_c n_b, for n_b = -lapse delta^t_b
Vector4 normal_rate(const KerrGeometry& geometry, const Vector4& n, const Vector4& v) {
  Vector4 rate = geometry.connection(v)[0];
  for (const int c : {1, 2}) {
    rate[0] += v[c] * contract(contract(geometry.metric_gradient[c], n), n) / 2;
  }
  return scaled(lapse(geometry), rate);
}

// The derivative of the condition is linear in v: (1 + A) v = p, where -(V.p) A v = S^ab DV_b/dtau
// for V = p / mu + n. A has rank two, so its first two invariants invert 1 + A.
std::optional<Closure> close(const LocalBody& local) {
  const KerrGeometry& geometry = local.geometry;
  const Vector4& p = local.body.momentum;
  const double mu_squared = -geometry.dot(p, p);
  if (!(mu_squared > 0)) return std::nullopt;
  const double mu = std::sqrt(mu_squared);
  const Vector4 n = normal(geometry);
  const Vector4 lowered = geometry.lower(p);
  const double inertia = mu - contract(lowered, n);

  Matrix4 A;
  for (int c = 0; c < 4; ++c) {
    Vector4 v{};
    v[c] = 1;
    const Vector4 force = scaled(-1 / mu, contract(local.tide, v));
    const Vector4 turn = combine(1, force, contract(force, p) / mu_squared, lowered);
    const Vector4 column =
        contract(local.body.spin, combine(1, turn, 1, normal_rate(geometry, n, v)));
    for (int a = 0; a < 4; ++a) A[a][c] = column[a] / inertia;
  }
  double trace = 0;
  double minors = 0;
  for (int a = 0; a < 4; ++a) {
    trace += A[a][a];
    for (int b = 0; b < a; ++b) minors += A[a][a] * A[b][b] - A[a][b] * A[b][a];
  }
  const double determinant = 1 + trace + minors;
  const Vector4 once = contract(A, p);
  const Vector4 hidden =
      combine((1 + trace) / determinant, once, -1 / determinant, contract(A, once));
  const Vector4 tangent = combine(1, p, -1, hidden);
  const double norm = -geometry.dot(tangent, tangent);
  if (!(norm > 0)) return std::nullopt;
  return Closure{.velocity = scaled(1 / std::sqrt(norm), tangent),
                 .hidden_momentum = hidden,
                 .observer = newton_wigner_observer(geometry, p),
                 .observer_rate = std::nullopt,
                 .observer_length = std::sqrt(2 * mu / inertia)};
}

}  // namespace

Vector4 newton_wigner_observer(const KerrGeometry& geometry, const Vector4& momentum) {
  const Vector4 n = normal(geometry);
  const double mu = std::sqrt(-geometry.dot(momentum, momentum));
  const double inertia = mu - geometry.dot(momentum, n);
  return combine(1 / inertia, momentum, mu / inertia, n);
}

const SpinCondition newton_wigner = {.circular_state = circular_state,
                                     .close = close,
                                     .free_observer = false,
                                     .keeps_mass_and_spin = false,
                                     .anchored_observer = newton_wigner_observer};

}  // namespace gyroflux
