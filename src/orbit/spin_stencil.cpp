#include "gyroflux/orbit/spin_stencil.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/math/central_nodes.hpp"

namespace gyroflux {
namespace {

std::optional<CircularOrbit> neighbour(const CircularOrbit& orbit, Locator fixed, double shift) {
  OrbitRequest request = fixed == Locator::Frequency
                             ? request_like(orbit, fixed, orbit.x)
                             : request_like(orbit, Locator::Radius, orbit.r);
  request.sigma += shift;
  return find_orbit(request).orbit;
}

// The change of sigma over which the orbit changes by order one. In the weak field that is r^(3/2);
// nearer in it is bounded by the distance to the end of the branch, where the orbit is singular.
double spin_scale(const CircularOrbit& orbit, Locator fixed) {
  const auto moderate = [&](double shift) {
    const auto other = neighbour(orbit, fixed, shift);
    return other && std::abs(std::log(other->vt / orbit.vt)) < 0.5;
  };
  const double widest = orbit.r / (2 * std::sqrt(1 + std::abs(orbit.quadrupole)));
  for (double scale = std::min(0.125 / orbit.omega, widest); scale > 1e-9; scale /= 2) {
    if (moderate(scale) && moderate(-scale)) return scale;
  }
  return 0;
}

}  // namespace

std::vector<SpinNode> spin_stencil(const CircularOrbit& orbit, Locator fixed, int pairs,
                                   double noise) {
  if (pairs < 2 || !(noise > 0 && noise < 1)) {
    throw std::invalid_argument("a spin stencil needs two pairs or more and a noise in (0, 1)");
  }
  const double scale = spin_scale(orbit, fixed);
  if (scale == 0) return {};
  // Truncation, (h/scale)^(2 pairs), meets noise scale/h. A power of two keeps the nodes exact.
  const double ideal = scale * std::min(std::pow(noise, 1.0 / (2 * pairs + 1)), 0.5 / pairs);
  const double step = std::exp2(std::round(std::log2(ideal)));
  return central_nodes<SpinNode>(pairs, step,
                                 [&](double shift) { return neighbour(orbit, fixed, shift); });
}

}  // namespace gyroflux
