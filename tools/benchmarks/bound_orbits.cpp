// The cost of the total flux of eccentric and inclined orbits: finding the orbit, and all eight
// rates through both boundaries. Prints the least of three runs in seconds of processor time, and
// how many times as long the total takes with all its derivatives in sigma.
//   bound_orbits [--no-derivatives]
// It uses only what release 1.1 has, so it can be built against that too.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <utility>

#include "gyroflux/frequency/bound_solver.hpp"

namespace {

using namespace gyroflux;

/// Each run has a p of its own, so that none finds the orbit's nodes in memory.
std::pair<double, BoundFlux> timed(BoundRequest request, double tolerance, bool derivative) {
  BoundFlux flux;
  double least = 1e9;
  for (int run = 0; run < 3 && (run == 0 || least < 5); ++run) {
    request.value *= 1 + 1e-15;
    const std::clock_t start = std::clock();
    const BoundOrbit orbit = find_bound_orbit(request).orbit.value();
    flux = derivative ? bound_total_flux_and_derivative(orbit, tolerance)
                      : bound_total_flux(orbit, tolerance);
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  if (!flux.shortfall.empty()) {
    std::fprintf(stderr, "p = %g, e = %g: %s\n", request.value, request.e, flux.shortfall.c_str());
    std::exit(1);
  }
  return {least, flux};
}

}  // namespace

int main(int count, char**) {
  std::printf("%5s %5s %4s %4s %6s %9s %9s %11s %19s %19s\n", "a", "sigma", "p", "e", "cos",
              "tolerance", "seconds", "derivatives", "flux_infinity", "flux_horizon");
  for (const auto& [request, tolerance] :
       {std::pair{BoundRequest{.value = 10, .e = 0.3}, 1e-8},
        {{.a = 0.9, .value = 6, .e = 0.7}, 1e-8},
        {{.a = 0.9, .value = 6, .e = 0.5, .cos_inclination = 0.8}, 1e-8},
        {{.a = 0.9, .value = 6, .e = 0.7, .cos_inclination = 0.5}, 1e-8},
        {{.a = 0.9, .value = 10, .e = 0.9}, 1e-6},
        {{.a = 0.9, .sigma = 0.5, .value = 6, .e = 0.5}, 1e-8},
        {{.a = 0.9, .value = 6, .cos_inclination = 0.5}, 1e-8}}) {
    const auto [seconds, flux] = timed(request, tolerance, false);
    const double ratio = count > 1 ? missing : timed(request, tolerance, true).first / seconds;
    std::printf("%5g %5g %4g %4g %6g %9.0e %9.4f %11.2f %19.11e %19.11e\n", request.a,
                request.sigma, request.value, request.e, request.cos_inclination, tolerance,
                seconds, ratio, flux.infinity.energy.value, flux.horizon.energy.value);
    std::fflush(stdout);
  }
}
