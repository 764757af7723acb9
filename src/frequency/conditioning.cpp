#include "gyroflux/frequency/conditioning.hpp"

#include <cmath>

namespace gyroflux {

// The flux goes roughly as (v^t)^2 Omega^(2m + 6). A slightly wider orbit shows how fast they vary.
double orbit_conditioning(const CircularOrbit& orbit, int m) {
  constexpr double nudge = 1e-13;
  const auto change = [&](Locator locator, double value) {
    const auto wider = find_orbit(request_like(orbit, locator, value)).orbit;
    if (!wider) return missing;
    return 2 * std::abs(wider->vt / orbit.vt - 1) +
           (2 * m + 6) * std::abs(wider->omega / orbit.omega - 1);
  };
  const double by_radius = change(Locator::Radius, orbit.r * (1 + nudge));
  if (by_radius < 1) return by_radius * machine_epsilon / nudge;
  // The radius does not single out this orbit, so its frequency did.
  const double by_frequency = change(Locator::Frequency, orbit.x * (1 - nudge));
  return by_frequency < 1 ? by_frequency * machine_epsilon / nudge : 1;
}

double corotation_conditioning(const CircularOrbit& orbit) {
  const double a = orbit.a;
  const double horizon_frequency = a / (2 + 2 * std::sqrt((1 - a) * (1 + a)));
  return 4 * machine_epsilon * orbit.omega / std::abs(orbit.omega - horizon_frequency);
}

}  // namespace gyroflux
