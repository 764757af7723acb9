#pragma once

#include <optional>
#include <string>

#include "gyroflux/paths/passage.hpp"

// The torque with which the waves of a circle act back on the body. This header is not installed.
namespace gyroflux {

/// For the body and the hole of `isco`, and a start within that radius. Returns why a flux is
/// missing, or nothing.
std::string tabulate_torque(InspiralTorque& torque, const CircularOrbit& isco, double start_radius);

/// -dJ/dt per unit of the mass ratio.
double torque_on_circle(const InspiralTorque& torque, double r, double omega);

/// Relative.
double torque_error(const InspiralTorque& torque);

/// The torque of the inspiral that has -dJ/dT = `loss` at this event on the equator, with its mass
/// ratio in the coefficients. Nothing if no inspiral has.
std::optional<InspiralTorque> torque_that_takes(double loss, const Passage& passage,
                                                const WorldlineEvent& event);

}  // namespace gyroflux
