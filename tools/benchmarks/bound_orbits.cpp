// The cost of the total flux of eccentric and inclined orbits to 1e-8: finding the orbit, and all
// eight rates through both boundaries. Prints the least of a few runs in seconds of processor time,
// beside the library's own prediction.
#include <algorithm>
#include <cstdio>
#include <ctime>

#include "gyroflux/frequency/bound_cost.hpp"
#include "gyroflux/frequency/bound_solver.hpp"

int main() {
  using namespace gyroflux;
  constexpr double tolerance = 1e-8;
  std::printf("%5s %5s %4s %4s %6s %9s %9s %19s %19s %8s\n", "a", "sigma", "p", "e", "cos",
              "seconds", "predicted", "flux_infinity", "flux_horizon", "error");
  for (const BoundRequest& request : {BoundRequest{.value = 10, .e = 0.3},
                                      {.a = 0.9, .sigma = 0.5, .value = 6, .e = 0.5},
                                      {.a = 0.5, .sigma = 1, .value = 20, .e = 0.8},
                                      {.a = 0.9, .value = 6, .cos_inclination = 0.5},
                                      {.a = 0.9, .value = 6, .e = 0.1, .cos_inclination = 0.766},
                                      {.a = -0.5, .value = 20, .e = 0.3, .cos_inclination = 0.3}}) {
    BoundFlux flux;
    double least = 1e9;
    for (int run = 0; run < 3; ++run) {
      const std::clock_t start = std::clock();
      flux = bound_total_flux(find_bound_orbit(request).orbit.value(), tolerance);
      least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    if (!flux.shortfall.empty()) {
      std::fprintf(stderr, "p = %g, e = %g: %s\n", request.value, request.e,
                   flux.shortfall.c_str());
      return 1;
    }
    std::printf(
        "%5g %5g %4g %4g %6g %9.3f %9.3f %19.11e %19.11e %8.1e\n", request.a, request.sigma,
        request.value, request.e, request.cos_inclination, least,
        expected_total_seconds(find_bound_orbit(request).orbit.value(), tolerance),
        flux.infinity.energy.value, flux.horizon.energy.value,
        std::max(flux.infinity.energy.relative_error(), flux.horizon.energy.relative_error()));
  }
}
