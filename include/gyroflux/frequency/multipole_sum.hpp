#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// Whether a sum also gives the spherical multipoles. On Kerr they need about twice as many l.
enum class Multipoles { Skip, Keep };

/// The sum over l for one m, carried on until the estimated remainder of each flux is below the
/// fraction `truncation`. The errors hold that remainder and the round-off of the modes; nothing
/// is judged here, so `shortfall` stays empty.
ModeFlux sum_over_l(const CircularOrbit& orbit, int m, double truncation, Multipoles multipoles);

}  // namespace gyroflux
