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

}  // namespace

const SpinCondition pirani = {circular_state};

}  // namespace gyroflux
