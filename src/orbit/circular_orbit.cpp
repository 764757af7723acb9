#include "gyroflux/orbit/circular_orbit.hpp"

#include <cmath>
#include <stdexcept>

#include "gyroflux/orbit/eob_hamiltonian.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/orbit_family.hpp"

namespace gyroflux {
namespace {

OrbitSearch no_orbit(const char* reason) { return {std::nullopt, reason}; }

OrbitSearch by_radius(const OrbitFamily& family, const OrbitRequest& request) {
  const double r = request.value;
  if (r <= 1 + std::sqrt((1 - request.a) * (1 + request.a))) {
    return no_orbit("this radius is not outside the horizon");
  }
  const std::optional<Extended> radius =
      has_eob_radius(request.dynamics) ? eob_radius_of(request.a, request.sigma, r) : r;
  if (!radius) return no_orbit("no EOB radius maps to this radius");
  const auto point = family.at_radius(*radius);
  if (!point) return no_orbit("the branch of circular orbits ends outside this radius");
  return {family.describe(*point, r), ""};
}

OrbitSearch by_frequency(const OrbitFamily& family, double x) {
  const auto point = family.at_frequency(x);
  if (!point) return no_orbit(unreached_frequency_reason);
  CircularOrbit orbit = family.describe(*point);
  orbit.x = x;
  return {orbit, ""};
}

OrbitSearch locate(const OrbitRequest& request) {
  const OrbitFamily family(request.dynamics, request.a, request.sigma, request.quadrupole);
  if (request.locator == Locator::Isco) {
    const Isco isco = find_isco(request.dynamics, request.a, request.sigma, request.quadrupole);
    return isco.exists ? OrbitSearch{isco.orbit, ""} : no_orbit(no_isco_reason(request.dynamics));
  }
  if (!(request.value > 0 && std::isfinite(request.value))) {
    throw std::invalid_argument("r and x must be positive and finite");
  }
  return request.locator == Locator::Radius ? by_radius(family, request)
                                            : by_frequency(family, request.value);
}

}  // namespace

OrbitSearch find_orbit(const OrbitRequest& request) {
  OrbitSearch search = locate(request);
  if (!search.orbit) return search;
  const CircularOrbit& orbit = *search.orbit;
  if (std::isnan(orbit.r)) return no_orbit(unmapped_radius_reason);
  if (std::isnan(orbit.vt)) return no_orbit("the body would move faster than light");
  if (!std::isnormal(orbit.omega)) return no_orbit("the frequency underflows double precision");
  return search;
}

}  // namespace gyroflux
