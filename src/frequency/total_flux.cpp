#include "gyroflux/frequency/total_flux.hpp"

#include <vector>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace gyroflux {
namespace {

template <class Solver>
ModeFlux sum_over_m(double tolerance, const Solver& solve) {
  std::vector<ModeFlux> modes;
  while (true) {
    modes.push_back(solve(static_cast<int>(modes.size()) + 1));
    const ModeSum sum = sum_all_modes(modes, {tolerance, highest_frequency_m});
    if (sum.further == 0) return sum.total;
  }
}

}  // namespace

ModeFlux total_flux(const CircularOrbit& orbit, double tolerance) {
  return sum_over_m(tolerance, [&](int m) { return frequency_domain_flux(orbit, m, tolerance); });
}

ModeFlux total_flux_and_derivative(const CircularOrbit& orbit, double tolerance, Locator fixed) {
  return sum_over_m(tolerance, [&](int m) {
    return frequency_domain_flux_and_derivative(orbit, m, tolerance, fixed);
  });
}

}  // namespace gyroflux
