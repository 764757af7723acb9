#pragma once

#include "gyroflux/orbit/circular_orbit.hpp"

// Relative errors that no solver can avoid, because r and Omega are rounded to doubles.
namespace gyroflux {

/// Of both fluxes of the mode m. It grows without bound toward the end of the orbit's branch.
double orbit_conditioning(const CircularOrbit& orbit, int m);

/// Of the horizon flux, which is proportional to Omega - Omega_H.
double corotation_conditioning(const CircularOrbit& orbit);

}  // namespace gyroflux
