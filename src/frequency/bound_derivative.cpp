#include "gyroflux/frequency/bound_derivative.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "gyroflux/frequency/spin_difference.hpp"
#include "gyroflux/math/central_nodes.hpp"

namespace gyroflux {
namespace {

constexpr int most_refinements = 3;
constexpr double tightest_neighbour_tolerance = 1e-12;

/// About how far sigma can change before the orbit ends, where its flux is singular.
double reach_in_sigma(const BoundOrbit& orbit) {
  double reach = 2;
  while (reach > 1e-8 && !(spin_neighbour(orbit, reach) && spin_neighbour(orbit, -reach)))
    reach /= 2;
  return reach;
}

struct Node {
  BoundOrbit orbit;
  double weight = 0;
  double rough_weight = 0;
};

}  // namespace

std::optional<BoundOrbit> spin_neighbour(const BoundOrbit& orbit, double shift) {
  return find_bound_orbit({Dynamics::T, orbit.a, orbit.sigma + shift, BoundLocator::SemilatusRectum,
                           orbit.p, orbit.e})
      .orbit;
}

// A mode's flux varies m times as fast as the orbit. A power of two keeps the nodes exact.
double spin_step(const BoundOrbit& orbit, int m, double share) {
  const double scale = std::min(reach_in_sigma(orbit), 1 / (1 + m / 4.0));
  return std::exp2(std::round(std::log2(scale * std::min(share, 0.125))));
}

void add_spin_derivatives(BoundFlux& flux, const BoundOrbit& orbit, int m, double tolerance,
                          const Channels& floor, const StopPoll& should_stop) {
  const double aim = 0.2 * std::max(tolerance, tightest_bound_derivative_tolerance);
  const int pairs = aim > 1e-5 ? 3 : 4;
  double step = spin_step(orbit, m, 0.25 * std::min(std::pow(aim, 0.5 / (pairs - 1)), 0.25));
  const auto is_settled = [&](const SpinDerivative& slope, rate::Index energy) {
    const double size =
        std::max({std::abs(slope.value), std::abs(rate_of(flux, energy).value), floor[energy]});
    return slope.truncation <= std::max(aim * size, slope.noise);
  };
  for (int refinement = 0; refinement <= most_refinements; ++refinement, step /= 2) {
    const auto nodes = central_nodes<Node>(
        pairs, step, [&](double shift) { return spin_neighbour(orbit, shift); });
    if (nodes.empty()) {
      flux.shortfall = "the orbit is too near the separatrix for a derivative in sigma";
      return;
    }
    std::vector<Flux> fluxes;
    for (const Node& node : nodes) {
      fluxes.push_back(sum_bound_spectrum(
          node.orbit, m, std::max(aim * step, tightest_neighbour_tolerance), floor, should_stop));
      if (fluxes.back().shortfall.empty()) continue;
      flux = fluxes.back();
      return;
    }
    const auto [far, near] = spin_difference(nodes, fluxes);
    flux.dinfinity_dsigma = rate_of(far);
    flux.dhorizon_dsigma = rate_of(near);
    if (is_settled(far, rate::energy_infinity) && is_settled(near, rate::energy_horizon)) return;
  }
}

}  // namespace gyroflux
