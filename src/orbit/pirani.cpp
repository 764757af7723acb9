// The Pirani condition: V = v, with m = -v.p = 1.
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {
namespace {

// The torque balance gives the hidden momentum, p - v, along the normal of v.
std::optional<CircularState> circular_state(const Equator& equator, const Dual& sigma,
                                            const FrameVector& v) {
  const Dual hidden = -sigma * equator.turning(v, v);
  if (!(std::abs(hidden.value) < 1)) return std::nullopt;
  const FrameVector n = v.normal();
  return CircularState{.momentum = {v.lag + hidden * n.lag, v.along + hidden * n.along},
                       .observer = v,
                       .mass_excess = -hidden * hidden};
}

// Dv^a/dtau = (the force along the spin)^a / m - S^ab p_b / S^2. The second term lets the worldline
// wind round its mean path at the frequency m / S.
std::optional<Closure> close(const LocalBody& local) {
  const Vector4& v = local.body.observer;
  const Vector4 p = local.geometry.lower(local.body.momentum);
  const double spin_squared = local.spin_squared();
  const Vector4 acceleration = spin_squared == 0
                                   ? Vector4{}
                                   : combine(-1 / contract(p, v), local.along_spin(local.force(v)),
                                             -1 / spin_squared, contract(local.body.spin, p));
  // S^ab Dv_b/dtau is the hidden momentum too, but lets errors in v_a S^ab grow near the hole.
  return Closure{.velocity = v,
                 .hidden_momentum = spin_squared == 0 ? Vector4{} : local.body.momentum,
                 .observer = v,
                 .observer_rate = acceleration};
}

}  // namespace

const SpinCondition pirani = {.circular_state = circular_state,
                              .close = close,
                              .free_observer = true,
                              .has_helix = true,
                              .observer_is_velocity = true};

}  // namespace gyroflux
