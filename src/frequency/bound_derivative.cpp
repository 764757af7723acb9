#include "gyroflux/frequency/bound_derivative.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "gyroflux/frequency/spectrum_walk.hpp"

namespace gyroflux {
namespace {

/// About how far sigma can change before the orbit ends, where its flux is singular.
double reach_in_sigma(const BoundOrbit& orbit) {
  double reach = 2;
  while (reach > 1e-8 && !(spin_neighbour(orbit, reach) && spin_neighbour(orbit, -reach)))
    reach /= 2;
  return reach;
}

}  // namespace

std::optional<BoundOrbit> spin_neighbour(const BoundOrbit& orbit, double shift) {
  return find_bound_orbit({Dynamics::T, orbit.a, orbit.sigma + shift, BoundLocator::SemilatusRectum,
                           orbit.p, orbit.e})
      .orbit;
}

// A mode's flux varies m times as fast as the orbit. A power of two keeps the nodes exact.
double spin_step(const BoundOrbit& orbit, int m, double share) {
  const double scale = std::min(reach_in_sigma(orbit), 1 / (1 + m / 4.0));
  return std::exp2(std::round(std::log2(scale * std::min(share, 0.125))));
}

void add_spin_derivatives(BoundFlux& flux, const BoundOrbit& orbit, int m, double tolerance,
                          const Channels& floor, const StopPoll& should_stop) {
  const BoundFlux varied =
      sum_spectrum(orbit, m, {tolerance, floor, HeldFixed::TurningPoints, false}, should_stop);
  if (!varied.shortfall.empty()) flux = varied;
  for (std::size_t c = 0; c < channel_count; ++c) spin_slope(flux, c) = spin_slope(varied, c);
}

}  // namespace gyroflux
