#include "gyroflux/orbit/bound_orbit.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "gyroflux/math/sentence.hpp"
#include "gyroflux/orbit/bound_motion.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/orbit/spin_variation.hpp"

namespace gyroflux {
namespace {

std::string shape_fault(const BoundRequest& request) {
  if (!(std::abs(request.a) < 1)) return "a must lie between -1 and 1";
  if (!std::isfinite(request.sigma)) return "sigma must be finite";
  if (!(request.e >= 0 && request.e <= largest_eccentricity)) {
    return sentence("e must lie between 0 and ", largest_eccentricity);
  }
  if (!(request.cos_inclination >= smallest_cos_inclination && request.cos_inclination <= 1)) {
    return "cos_inclination must lie between 0 and 1; a retrograde orbit has a < 0";
  }
  if (has_spinning_bound_orbits(request.dynamics)) return "";
  if (request.e > 0) {
    return sentence(name(request.dynamics), " has no periodic orbit with e > 0: use T");
  }
  if (request.sigma != 0 && request.cos_inclination < 1) {
    return sentence("a spinning body off the equator needs T, not ", name(request.dynamics));
  }
  if (request.sigma != 0 || is_closed_form(request.dynamics)) {
    return sentence("an orbit given by p needs T: give the circles of ", name(request.dynamics),
                    " by r or x");
  }
  return "";
}

/// The hidden momentum is largest at periapsis. There -v.v goes as 1 - (f^2 - 1) (p^3)^2, with
/// f = 1 + slip and p^3 the momentum along the orbit in Carter's frame.
bool slower_than_light(const BoundOrbit& orbit, const RadialMotion& radial) {
  const Extended r = orbit.p / (1 + Extended{orbit.e});
  const Extended along = radial.x() / (r - orbit.sigma * orbit.sigma / (r * r));
  return along * along * radial.slip(r) * (2 + radial.slip(r)) < 1;
}

/// Completes an orbit that is linear in sigma.
BoundSearch expanded(BoundOrbit orbit) {
  constexpr const char* too_large = "sigma is too large for an expansion here: to first order, ";
  if (!(orbit.p > 0)) return {std::nullopt, sentence(too_large, "p would be negative")};
  if (orbit.p > largest_semilatus_rectum)
    return {std::nullopt, sentence("p is above ", largest_semilatus_rectum)};
  const BoundSearch search = find_bound_orbit(
      {.a = orbit.a, .value = orbit.p, .e = orbit.e, .cos_inclination = orbit.cos_inclination});
  if (!search.orbit) {
    return {std::nullopt,
            "off the equator the orbit is expanded in sigma about the geodesic with the same p, e "
            "and inclination, and for that geodesic " +
                search.reason};
  }
  const BoundOrbit& geodesic = *search.orbit;
  const OrbitSlopes slopes = orbit_slopes(geodesic);
  for (const auto& [member, slope] : {std::pair{&BoundOrbit::energy, slopes.energy},
                                      {&BoundOrbit::binding_energy, slopes.energy},
                                      {&BoundOrbit::angular_momentum, slopes.angular_momentum},
                                      {&BoundOrbit::carter_constant, slopes.carter_constant},
                                      {&BoundOrbit::omega_r, slopes.omega_r},
                                      {&BoundOrbit::omega_theta, slopes.omega_theta},
                                      {&BoundOrbit::omega_phi, slopes.omega_phi}}) {
    orbit.*member = geodesic.*member + orbit.sigma * slope.value;
  }
  if (!(orbit.omega_r > 0 && orbit.omega_theta > 0 && orbit.omega_phi > 0 && orbit.energy < 1)) {
    return {std::nullopt, sentence(too_large, "a frequency would be negative or the body unbound")};
  }
  return {orbit, ""};
}

}  // namespace

std::string bound_request_fault(const BoundRequest& request) {
  if (std::string fault = shape_fault(request); !fault.empty()) return fault;
  if (request.value > 0 && request.value <= largest_semilatus_rectum) return "";
  return sentence(
      request.locator == BoundLocator::SemilatusRectum ? "p" : "the distance above the separatrix",
      " must be positive and at most ", largest_semilatus_rectum);
}

double separatrix(const BoundRequest& request) {
  if (const auto fault = shape_fault(request); !fault.empty()) throw std::invalid_argument(fault);
  const bool is_linear = request.sigma != 0 && request.cos_inclination < 1;
  const Extended p =
      RadialPotential(request.a, is_linear ? 0 : request.sigma, request.cos_inclination)
          .separatrix(request.e);
  if (!is_linear) return static_cast<double>(p);
  return static_cast<double>(
      p + request.sigma * separatrix_slope(request.a, p, request.e, request.cos_inclination));
}

BoundSearch find_bound_orbit(const BoundRequest& request) {
  if (const auto fault = bound_request_fault(request); !fault.empty()) {
    throw std::invalid_argument(fault);
  }
  BoundOrbit orbit{.dynamics = request.dynamics,
                   .a = request.a,
                   .sigma = request.sigma,
                   .p = request.value,
                   .e = request.e,
                   .cos_inclination = request.cos_inclination,
                   .separatrix = separatrix(request)};
  if (request.locator == BoundLocator::AboveSeparatrix) orbit.p += orbit.separatrix;
  if (orbit.p <= orbit.separatrix) {
    return {std::nullopt, sentence("p is not above the separatrix, ", orbit.separatrix)};
  }
  if (orbit.p < orbit.separatrix + nearest_above_separatrix) {
    return {std::nullopt, sentence("p is within ", nearest_above_separatrix, " of the separatrix, ",
                                   orbit.separatrix, ", where the orbit cannot be resolved")};
  }
  if (is_linear_in_spin(orbit)) return expanded(orbit);
  const Extended e = orbit.e;
  if (!RadialPotential(orbit.a, orbit.sigma, orbit.cos_inclination).constants(orbit.p, e * e)) {
    return {std::nullopt, "no stable bound orbit has this p and e"};
  }

  const BoundMotion motion(orbit);
  if (!slower_than_light(orbit, motion.radial)) {
    return {std::nullopt, "the body would move faster than light at periapsis"};
  }
  const BoundConstants& constants = motion.constants;
  const Extended energy = constants.energy.value;
  const auto per_time = [&](Extended rate) {
    return static_cast<double>(rate / motion.time_rate());
  };
  orbit.energy = static_cast<double>(energy);
  orbit.binding_energy = static_cast<double>(-constants.binding.value / (1 + energy));
  orbit.angular_momentum = static_cast<double>(constants.orbital.value + orbit.sigma * energy);
  orbit.carter_constant = static_cast<double>(constants.carter.value);
  orbit.omega_r = per_time(motion.radial.integrals().frequency());
  if (orbit.sigma == 0) orbit.omega_theta = per_time(motion.polar.integrals().frequency());
  orbit.omega_phi = per_time(motion.azimuth_rate());
  return {orbit, ""};
}

}  // namespace gyroflux
