#include "gyroflux/frequency/bound_derivative.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "gyroflux/math/stencil.hpp"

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

/// A central difference. Its truncation is the distance to the formula of the next lower order.
struct Difference {
  double value = 0;
  double lower_order = 0;
  double noise = 0;

  void add(const Rate& flux, double weight, double lower_weight) {
    value += weight * flux.value;
    lower_order += lower_weight * flux.value;
    noise += std::abs(weight) * flux.error;
  }
  double truncation() const { return std::abs(value - lower_order); }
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
  const std::vector<double> weights = stencil_weights(2 * pairs + 1, pairs, 1);
  const std::vector<double> lower_weights = stencil_weights(2 * pairs - 1, pairs - 1, 1);
  double step = spin_step(orbit, m, 0.25 * std::min(std::pow(aim, 0.5 / (pairs - 1)), 0.25));

  for (int refinement = 0; refinement <= most_refinements; ++refinement, step /= 2) {
    std::array<Difference, 2> slopes;
    for (int node = -pairs; node <= pairs; ++node) {
      if (node == 0) continue;
      const auto other = spin_neighbour(orbit, node * step);
      if (!other) {
        flux.shortfall = "the orbit is too near the separatrix for a derivative in sigma";
        return;
      }
      const BoundFlux term = sum_bound_spectrum(
          *other, m, std::max(aim * step, tightest_neighbour_tolerance), floor, should_stop);
      if (!term.shortfall.empty()) {
        flux = term;
        return;
      }
      const double weight = weights[pairs + node] / step;
      const double lower = std::abs(node) < pairs ? lower_weights[pairs - 1 + node] / step : 0;
      slopes[0].add(term.infinity.energy, weight, lower);
      slopes[1].add(term.horizon.energy, weight, lower);
    }
    bool settled = true;
    for (std::size_t side = 0; side < slopes.size(); ++side) {
      const Difference& slope = slopes[side];
      const std::size_t c = side * loss_members.size();
      const double size =
          std::max({std::abs(slope.value), std::abs(channel(flux, c).value), floor[c]});
      settled = settled && slope.truncation() <= std::max(aim * size, slope.noise);
      (side == 0 ? flux.dinfinity_dsigma : flux.dhorizon_dsigma) = {
          slope.value, slope.truncation() + slope.noise};
    }
    if (settled) return;
  }
}

}  // namespace gyroflux
