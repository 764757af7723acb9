#include "gyroflux/orbit/spinning_body.hpp"

#include <cmath>

#include "gyroflux/orbit/quadrupole.hpp"
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {

LocalBody::LocalBody(double a, const SpinningBody& state, Chart chart)
    : body(state),
      geometry(a, state.position[1], -std::sin(state.position[2]), chart),
      tide(geometry.curvature(state.spin)) {}

Vector4 LocalBody::force(const Vector4& v) const {
  return geometry.raise(contract(tide, scaled(-1, v)));
}

double LocalBody::spin_squared() const {
  return contract(transform_both(geometry.metric, body.spin), body.spin) / 2;
}

Vector4 LocalBody::along_spin(const Vector4& w) const {
  // S_a is proportional to epsilon_abcd V^b S^cd.
  const auto wedge = [&V = body.observer, &S = body.spin](int b, int c, int d) {
    return V[b] * S[c][d] + V[c] * S[d][b] + V[d] * S[b][c];
  };
  const Vector4 lowered = {wedge(1, 2, 3), -wedge(0, 2, 3), wedge(0, 1, 3), -wedge(0, 1, 2)};
  const Vector4 axis = geometry.raise(lowered);
  const double norm = contract(axis, lowered);
  return norm == 0 ? Vector4{} : scaled(contract(lowered, w) / norm, axis);
}

SpinningBody rate_of_change(const LocalBody& local, const Closure& closure) {
  const SpinningBody& body = local.body;
  const double per_time = 1 / closure.velocity[0];
  const Vector4 v = scaled(per_time, closure.velocity);
  const Vector4& hidden = closure.hidden_momentum;
  const Matrix4 turning = local.geometry.connection(v);

  SpinningBody rate;
  rate.position = v;
  rate.momentum = combine(1, local.force(v), -1, contract(turning, body.momentum));
  if (closure.observer_rate) {
    rate.observer = combine(per_time, *closure.observer_rate, -1, contract(turning, body.observer));
  }
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < a; ++b) {
      rate.spin[a][b] = hidden[a] * v[b] - v[a] * hidden[b] + contract(turning[a], body.spin[b]) -
                        contract(turning[b], body.spin[a]);
      rate.spin[b][a] = -rate.spin[a][b];
    }
  }
  if (body.quadrupole != 0) {
    const Vector4 p = local.geometry.lower(body.momentum);
    const double lambda = contract(p, v) / contract(p, body.momentum);
    const auto [force, torque] = quadrupole_load(local);
    rate.momentum = combine(1, rate.momentum, lambda, force);
    for (int a = 0; a < 4; ++a) rate.spin[a] = combine(1, rate.spin[a], lambda, torque[a]);
  }
  return rate;
}

Invariants invariants(const LocalBody& local, const Closure& closure) {
  const KerrGeometry& geometry = local.geometry;
  const SpinningBody& body = local.body;
  const Vector4 p = geometry.lower(body.momentum);
  // p_k - g_ka,b S^ab / 2 for the Killing vector d_k
  const auto killing_constant = [&](int k) {
    return p[k] + (contract(geometry.metric_gradient[1][k], body.spin[1]) +
                   contract(geometry.metric_gradient[2][k], body.spin[2])) /
                      2;
  };
  const Vector4 dipole = contract(body.spin, geometry.lower(closure.observer));
  return {.energy = -killing_constant(0),
          .angular_momentum = killing_constant(3),
          .spin = std::sqrt(local.spin_squared()) / closure.observer_length,
          .dynamical_mass = std::sqrt(-contract(p, body.momentum) - tidal_mass_squared(local)),
          .kinematic_mass = -contract(p, closure.velocity),
          .spin_condition = std::sqrt(std::abs(geometry.dot(dipole, dipole)))};
}

Matrix4 aligned_spin(double sigma, double r, const Vector4& lowered_observer) {
  const Vector4 V = scaled(sigma / r, lowered_observer);
  return {{{0, -V[3], 0, V[1]}, {V[3], 0, 0, -V[0]}, {0, 0, 0, 0}, {-V[1], V[0], 0, 0}}};
}

std::optional<SpinningBody> launch(const CircularOrbit& orbit, double kick) {
  const KerrGeometry geometry(orbit.a, orbit.r, 0);
  const Vector4 v = {orbit.vt, 0, 0, orbit.omega * orbit.vt};
  const Vector4 outward = {0, std::sqrt(geometry.inverse_metric[1][1]), 0, 0};
  const double speed = kick * orbit.vt / outward[1];
  if (!(std::abs(speed) < 1)) return std::nullopt;

  const Vector4 observer = {orbit.observer_t, 0, 0, orbit.observer_phi};
  const Matrix4 spin = aligned_spin(orbit.sigma, orbit.r, geometry.lower(observer));

  // A Lorentz boost in the plane of v and the radial direction keeps every constraint.
  const double rapidity = std::atanh(speed);
  const double sinh = std::sinh(rapidity);
  const double cosh_excess = sinh * std::tanh(rapidity / 2);
  Matrix4 boost;
  for (int a = 0; a < 4; ++a) {
    boost[a] = combine(-(cosh_excess * v[a] + sinh * outward[a]), geometry.lower(v),
                       cosh_excess * outward[a] + sinh * v[a], geometry.lower(outward));
    boost[a][a] += 1;
  }
  SpinningBody body{.position = {0, orbit.r, 0, 0},
                    .momentum = contract(boost, Vector4{orbit.pt, 0, 0, orbit.pphi}),
                    .spin = transform_both(boost, spin),
                    .observer = contract(boost, observer),
                    .quadrupole = orbit.quadrupole};
  // The hole's tide and its observers are not boosted, so what depends on them is set anew.
  const SpinCondition* condition = spin_condition(orbit.dynamics);
  if (condition != nullptr && condition->anchored_observer != nullptr) {
    body.observer = condition->anchored_observer(geometry, body.momentum);
    body.spin = aligned_spin(orbit.sigma, orbit.r, geometry.lower(body.observer));
  }
  if (orbit.quadrupole != 0) {
    const double mass_squared = 1 + tidal_mass_squared(LocalBody(orbit.a, body));
    if (!(mass_squared > 0)) return std::nullopt;
    body.momentum = scaled(std::sqrt(mass_squared), body.observer);
  }
  return body;
}

}  // namespace gyroflux
