#include "gyroflux/orbit/isco.hpp"

#include <cmath>

#include "gyroflux/orbit/orbit_family.hpp"
#include "gyroflux/orbit/radial_modes.hpp"

namespace gyroflux {
namespace {

// Harms et al. (arXiv:1609.00356), Secs. III C and III D: the ISCO for a = 0, linear in sigma.
void set_linear_isco(CircularOrbit& orbit) {
  const double sigma = orbit.sigma;
  const double root2 = std::sqrt(2.0);
  const double root3 = std::sqrt(3.0);
  orbit.x = 1.0 / 6 + sigma / (12 * root2 * root3);
  orbit.r = 6 - 2 * root2 / root3 * sigma;
  orbit.energy = 2 * root2 / 3 - root3 / 108 * sigma;
  orbit.binding_energy = orbit.energy - 1;
  orbit.angular_momentum = 2 * root3 + root2 / 3 * sigma;
  orbit.eob_radius = 6 - root2 * sigma;
  orbit.eob_pphi = orbit.angular_momentum - sigma;
}

// Bini, Faye and Geralico, as quoted in Sec. III C: the frequency alone, to second order.
void set_quadratic_isco(CircularOrbit& orbit) {
  orbit.x = 1.0 / 6 + orbit.sigma / (12 * std::sqrt(6.0)) + orbit.sigma * orbit.sigma / 216;
}

}  // namespace

const char* no_isco_reason(Dynamics dynamics) {
  return is_closed_form(dynamics)
             ? "no ISCO: the closed form has no physical value at this spin"
             : "no ISCO: the energy falls inward until the branch of circular orbits ends";
}

Isco find_isco(Dynamics dynamics, double a, double sigma) {
  return find_isco(dynamics, a, sigma, 0);
}

Isco find_isco(Dynamics dynamics, double a, double sigma, double quadrupole) {
  require_valid_spins(dynamics, a, sigma, quadrupole);
  Isco isco;
  isco.orbit.dynamics = dynamics;
  isco.orbit.a = a;
  isco.orbit.sigma = sigma;
  isco.orbit.quadrupole = quadrupole;
  if (is_closed_form(dynamics)) {
    CircularOrbit orbit = isco.orbit;
    (has_energetics(dynamics) ? set_linear_isco : set_quadratic_isco)(orbit);
    orbit.omega = orbit.x * std::sqrt(orbit.x);
    isco.exists = orbit.x > 0 && !(orbit.r <= 2);
    if (isco.exists) isco.orbit = orbit;
    return isco;
  }
  const OrbitFamily family(dynamics, a, sigma, quadrupole);
  const auto edge =
      family.outermost_zero([&](const BranchPoint& point) { return family.stability(point); },
                            weak_field_radius(sigma, quadrupole));
  isco.exists = edge.is_zero;
  isco.stable_from = edge.point.parameter;
  if (isco.exists) isco.orbit = family.describe(edge.point);
  return isco;
}

bool is_stable(const CircularOrbit& orbit, const Isco& isco) {
  // The slack covers rounding, so that the ISCO counts as stable however it was asked for.
  const double radius = has_eob_radius(orbit.dynamics) ? orbit.eob_radius : orbit.r;
  return radius >= isco.stable_from * (1 - 1e-14) && (isco.exists || !has_growing_mode(orbit));
}

}  // namespace gyroflux
