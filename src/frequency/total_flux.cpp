#include "gyroflux/frequency/total_flux.hpp"

#include <algorithm>
#include <vector>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace gyroflux {
namespace {

/// A faint m needs fewer digits of its own. The last two stand in for its size; whatever error it
/// then has is counted in the sum's.
double tolerance_of_next(const std::vector<ModeFlux>& modes, double tolerance) {
  if (modes.size() < 3) return tolerance;
  double share = 0;
  for (const auto flux : {&ModeFlux::infinity, &ModeFlux::horizon}) {
    double sum = 0;
    for (const ModeFlux& mode : modes) sum += mode.*flux;
    share = std::max({share, modes.back().*flux / sum, modes[modes.size() - 2].*flux / sum});
  }
  return std::max(tolerance, std::min(1e-2, 0.05 * tolerance / share));
}

template <class Solver>
ModeFlux sum_over_m(double tolerance, const Solver& solve) {
  std::vector<ModeFlux> modes;
  while (true) {
    modes.push_back(solve(static_cast<int>(modes.size()) + 1, tolerance_of_next(modes, tolerance)));
    const ModeSum sum = sum_all_modes(modes, {tolerance, highest_frequency_m});
    if (sum.further == 0) return sum.total;
  }
}

}  // namespace

ModeFlux total_flux(const CircularOrbit& orbit, double tolerance) {
  return sum_over_m(tolerance, [&](int m, double own_tolerance) {
    return frequency_domain_flux(orbit, m, own_tolerance);
  });
}

ModeFlux total_flux_and_derivative(const CircularOrbit& orbit, double tolerance, Locator fixed) {
  return sum_over_m(tolerance, [&](int m, double /*own_tolerance*/) {
    return frequency_domain_flux_and_derivative(orbit, m, tolerance, fixed);
  });
}

}  // namespace gyroflux
