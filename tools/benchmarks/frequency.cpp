// The cost of the total flux to 1e-10 in the frequency domain, per orbit of a batch: finding the
// orbit, every mode with its multipoles, and the sums. Prints the median of several batches, in
// seconds of processor time.
#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <utility>

#include "gyroflux/frequency/total_flux.hpp"

namespace {

using namespace gyroflux;

constexpr double tolerance = 1e-10;
constexpr double sigma = 0.5;
constexpr int orbits_per_batch = 20;

ModeFlux flux_of(double a, double r) {
  return total_flux(find_orbit({Dynamics::T, a, sigma, Locator::Radius, r}).orbit.value(),
                    tolerance);
}

/// No two orbits of a batch are the same.
double seconds_per_orbit(double a, double r) {
  const std::clock_t start = std::clock();
  for (int i = 0; i < orbits_per_batch; ++i) flux_of(a, r + 1e-6 * i);
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / orbits_per_batch;
}

}  // namespace

int main() {
  std::printf("%4s %4s %6s %11s %20s %20s %8s\n", "a", "r", "sigma", "seconds", "flux_infinity",
              "flux_horizon", "error");
  for (const auto& [a, r] : {std::pair{0.0, 10.0}, {0.0, 6.0}, {0.9, 3.0}}) {
    const ModeFlux flux = flux_of(a, r);
    if (!flux.shortfall.empty()) {
      std::fprintf(stderr, "a = %g, r = %g: %s\n", a, r, flux.shortfall.c_str());
      return 1;
    }
    std::array<double, 7> seconds{};
    for (double& batch : seconds) batch = seconds_per_orbit(a, r);
    std::ranges::sort(seconds);
    std::printf("%4g %4g %6g %11.3e %20.12e %20.12e %8.1e\n", a, r, sigma,
                seconds[seconds.size() / 2], flux.infinity, flux.horizon,
                std::max(flux.error, flux.error_horizon));
  }
}
