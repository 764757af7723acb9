#include "gyroflux/orbit/mathisson_papapetrou.hpp"

namespace gyroflux {

std::optional<Balance> force_balance(const SpinCondition& condition, const Equator& equator,
                                     const Dual& sigma, const Dual& speed) {
  const FrameVector v = four_velocity(speed);
  const auto state = condition.circular_state(equator, sigma, v);
  return state ? force_balance(equator, sigma, v, *state, 0) : std::nullopt;
}

std::optional<Balance> force_balance(const Equator& equator, const Dual& sigma,
                                     const FrameVector& v, const CircularState& state,
                                     const Dual& further) {
  const Dual omega = equator.phi_component(v) / equator.t_component(v);
  if (!(omega.value > 0)) return std::nullopt;

  const auto& [p, V, mass_excess] = state;
  const Extended a = equator.a;
  const Dual& u = equator.u;
  const Dual coupling = sigma * u * u;
  // E = N p^0 + a p^3 / r + sigma V^3 / r^2, with N - 1 and p^0 - 1 taken from their squares.
  const Dual lapse_excess = u * (a * a * u - 2) / (1 + equator.lapse);
  const Dual kinetic = (p.along * p.along + mass_excess) / (1 + p.time());
  return Balance{
      .residual = equator.turning(v, p) -
                  coupling * u * (2 * v.time() * V.along + v.along * V.time()) - further,
      .omega = omega,
      .binding_energy = lapse_excess * p.time() + kinetic + a * u * p.along + coupling * V.along};
}

void set_body(CircularOrbit& orbit, const Equator& equator, const FrameVector& v,
              const CircularState& state) {
  const FrameVector& p = state.momentum;
  const FrameVector& V = state.observer;
  const Extended a = equator.a;
  const Dual& u = equator.u;
  const Dual orbital = a * equator.lapse * p.time() + (equator.r + a * a * u) * p.along;
  const Dual per_spin = equator.lapse * V.time() + a * u * (1 + u) * V.along;
  orbit.angular_momentum = (orbital + orbit.sigma * per_spin).value;
  orbit.vt = equator.t_component(v).value;
  orbit.pt = equator.t_component(p).value;
  orbit.pphi = equator.phi_component(p).value;
  orbit.observer_t = equator.t_component(V).value;
  orbit.observer_phi = equator.phi_component(V).value;
}

}  // namespace gyroflux
