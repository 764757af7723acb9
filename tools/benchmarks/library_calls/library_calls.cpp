// The installed library's own calls for what python_calls.py asks of the package, with no flags,
// catalog or rows. Each returns a number that the package must give too.
#include <vector>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/orbit/radial_modes.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace {

using namespace gyroflux;

constexpr double tolerance = 1e-10;

/// Every row says whether its orbit is stable.
CircularOrbit stable_orbit(double a, double sigma, double r) {
  CircularOrbit orbit = find_orbit({Dynamics::T, a, sigma, Locator::Radius, r}).orbit.value();
  if (!is_stable(orbit, find_isco(Dynamics::T, a, sigma))) orbit.omega = missing;
  return orbit;
}

}  // namespace

extern "C" double isco_radius(double a, double sigma) {
  return find_isco(Dynamics::T, a, sigma).orbit.r;
}

extern "C" double orbit_omega(double a, double sigma, double r) {
  const CircularOrbit orbit = stable_orbit(a, sigma, r);
  return has_growing_mode(orbit) ? missing : orbit.omega;
}

extern "C" double flux_of_m2(double a, double sigma, double r) {
  return frequency_domain_flux(stable_orbit(a, sigma, r), 2, tolerance).infinity;
}

/// As in the rows, each m is held to the tolerance; total_flux spends less on the faint ones.
extern "C" double summed_flux(double a, double sigma, double r) {
  const CircularOrbit orbit = stable_orbit(a, sigma, r);
  std::vector<ModeFlux> modes;
  while (true) {
    const ModeSum sum = sum_all_modes(modes, {tolerance, highest_frequency_m});
    if (sum.further == 0) return sum.total.infinity;
    for (int i = 0; i < sum.further; ++i) {
      modes.push_back(frequency_domain_flux(orbit, static_cast<int>(modes.size()) + 1, tolerance));
    }
  }
}
