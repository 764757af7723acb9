#pragma once

#include <string>

#include "gyroflux/paths/passage.hpp"

// Each completes a passage from what names it, and returns why there is none, or nothing. They
// throw PathRefusal for bad input.
namespace gyroflux {

/// From `energy` and `angular_momentum`. The body comes in along the equator with aligned spin.
std::string find_encounter(Passage& passage);

/// From `mass_ratio`, and the circle that it is on at t = phi = 0.
std::string find_inspiral(Passage& passage, const CircularOrbit& circle);

/// From r, theta and `velocity`, or from p, e and cos_inclination; and `spin`, or else sigma.
std::string find_free_path(Passage& passage);

inline constexpr double default_duration = 500;

/// The body at t = phi = 0, in Boyer-Lindquist coordinates, with unit mass and V = p. `velocity` is
/// seen by the observer of zero angular momentum, and `spin` in that frame boosted to the body.
/// Both have components along r, theta and phi.
SpinningBody body_in_local_frame(double a, double r, double latitude,
                                 const std::array<double, 3>& velocity,
                                 const std::array<double, 3>& spin);

/// Adds the loss of angular momentum of an inspiral to the rate of the state.
void add_radiation_reaction(const Passage& passage, const LocalBody& local, SpinningBody& rate);

}  // namespace gyroflux
