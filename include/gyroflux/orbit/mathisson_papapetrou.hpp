#pragma once

#include <optional>

#include "gyroflux/orbit/branch.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {

/// The radial force on a body that circles with v^3 = `speed`: B(v, p) - sigma (2 v^0 V^3 + v^3
/// V^0) / r^3. Empty unless v, p and V are timelike and the body runs toward +phi.
std::optional<Balance> force_balance(const SpinCondition& condition, const Equator& equator,
                                     const Dual& sigma, const Dual& speed);

/// The same for a known state, which also feels the outward force `further`.
std::optional<Balance> force_balance(const Equator& equator, const Dual& sigma,
                                     const FrameVector& v, const CircularState& state,
                                     const Dual& further);

/// Fills in the angular momentum and the vectors of an orbit that balances the force.
void set_body(CircularOrbit& orbit, const Equator& equator, const FrameVector& v,
              const CircularState& state);

}  // namespace gyroflux
