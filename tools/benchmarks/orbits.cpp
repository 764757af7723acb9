// Processor time of one orbit and of one ISCO, over the range of the paper and on Kerr.
#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <vector>

#include "gyroflux/orbit/isco.hpp"

namespace gyroflux {
namespace {

struct Timing {
  double mean = 0;
  double slowest = 0;
  int found = 0;
};

/// In microseconds. Each request counts with the best of three batches.
Timing time_requests(const std::vector<OrbitRequest>& requests, int batch) {
  Timing timing;
  for (const OrbitRequest& request : requests) {
    double best = 1e300;
    bool found = false;
    for (int attempt = 0; attempt < 3; ++attempt) {
      const std::clock_t start = std::clock();
      for (int i = 0; i < batch; ++i) found = find_orbit(request).orbit.has_value();
      best = std::min(best, 1e6 * (std::clock() - start) / CLOCKS_PER_SEC / batch);
    }
    timing.mean += best / requests.size();
    timing.slowest = std::max(timing.slowest, best);
    timing.found += found ? 1 : 0;
  }
  return timing;
}

void report(Dynamics dynamics, const char* by, Locator locator, const std::vector<double>& values) {
  std::vector<OrbitRequest> requests;
  for (const double a : {0.0, -0.9, 0.9}) {
    if (a != 0 && needs_schwarzschild(dynamics)) continue;
    for (const double sigma : {-0.9, -0.5, 0.0, 0.5, 0.9}) {
      for (const double value : values) requests.push_back({dynamics, a, sigma, locator, value});
    }
  }
  const Timing timing = time_requests(requests, locator == Locator::Isco ? 2 : 10);
  fmt::print("{:<9}{:<6}{:>9}{:>7}{:>10.1f}{:>12.1f}\n", name(dynamics), by, requests.size(),
             timing.found, timing.mean, timing.slowest);
}

}  // namespace
}  // namespace gyroflux

int main() {
  using namespace gyroflux;
  fmt::print("dynamics by     requests  found   mean/us  slowest/us\n");
  for (const Dynamics dynamics : {Dynamics::T, Dynamics::P, Dynamics::OKS, Dynamics::Ham}) {
    report(dynamics, "r", Locator::Radius, {4, 5, 6, 8, 10, 30, 1e3, 1e6});
    report(dynamics, "x", Locator::Frequency, {1e-6, 1e-3, 0.03, 0.1, 0.15, 0.2});
    report(dynamics, "isco", Locator::Isco, {0});
  }
}
