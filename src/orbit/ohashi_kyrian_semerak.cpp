// The Ohashi-Kyrian-Semerak condition: V is carried along so that p = v, with both masses 1.
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {
namespace {

// With p = v the torque balance is B(v, V) = 0: V is parallel along the circle.
std::optional<CircularState> circular_state(const Equator& equator, const Dual& /*sigma*/,
                                            const FrameVector& v) {
  const auto observer = unit({-(equator.rest_light * v.lag + equator.light_light * v.along),
                              equator.rest_rest * v.lag + equator.rest_light * v.along});
  if (!observer) return std::nullopt;
  return CircularState{.momentum = v, .observer = *observer, .mass_excess = 0};
}

// v = p / m and DV^a/dtau = (the force along the spin)^a / m.
std::optional<Closure> close(const LocalBody& local) {
  const Vector4& p = local.body.momentum;
  const double mass_squared = -local.geometry.dot(p, p);
  if (mass_squared <= 0) return std::nullopt;
  const double over_mass = 1 / std::sqrt(mass_squared);
  const Vector4 v = scaled(over_mass, p);
  return Closure{.velocity = v,
                 .hidden_momentum = {},
                 .observer = local.body.observer,
                 .observer_rate = scaled(over_mass, local.along_spin(local.force(v)))};
}

}  // namespace

const SpinCondition ohashi_kyrian_semerak = {
    .circular_state = circular_state, .close = close, .free_observer = true};

}  // namespace gyroflux
