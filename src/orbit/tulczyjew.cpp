// The Tulczyjew condition: V = p / mu, with mu = 1.
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {
namespace {

// With the force balance, the torque balance says p^3/p^0 = (v^3/v^0) (1 - q)/(1 + 2q), where
// q = sigma^2 / r^3.
std::optional<CircularState> circular_state(const Equator& equator, const Dual& sigma,
                                            const FrameVector& v) {
  const Dual q = sigma * sigma * equator.u * equator.u * equator.u;
  const Dual slip = 3 * q * v.along / (1 + 2 * q);
  const auto p = unit({v.lag + slip, v.along - slip});
  if (!p) return std::nullopt;
  return CircularState{.momentum = *p, .observer = *p, .mass_excess = 0};
}

}  // namespace

const SpinCondition tulczyjew = {circular_state};

}  // namespace gyroflux
