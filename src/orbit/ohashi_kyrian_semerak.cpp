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

}  // namespace

const SpinCondition ohashi_kyrian_semerak = {circular_state};

}  // namespace gyroflux
