// Prints the frequency and the m = 2 flux of the Tulczyjew orbit with sigma = 0.9 at r = 6.
#include <cstdio>
#include <gyroflux/frequency/mode_solver.hpp>
#include <gyroflux/orbit/circular_orbit.hpp>

int main() {
  const auto found = gyroflux::find_orbit({.sigma = 0.9, .value = 6});
  if (!found.orbit) {
    std::puts(found.reason.c_str());
    return 1;
  }
  const auto flux = gyroflux::frequency_domain_flux(*found.orbit, 2, 1e-10);
  std::printf("%.17g %.17g\n", found.orbit->omega, flux.infinity);
  return flux.shortfall.empty() ? 0 : 1;
}
