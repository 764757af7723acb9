#include "gyroflux/frequency/spin_derivative.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "gyroflux/frequency/spin_difference.hpp"
#include "gyroflux/orbit/spin_stencil.hpp"

namespace gyroflux {
namespace {

constexpr int pairs = 4;
constexpr int most_refinements = 8;

/// Where x is not monotonic along the branch, it may name another orbit than this one.
bool singled_out_by(const CircularOrbit& orbit, Locator fixed) {
  if (fixed != Locator::Frequency) return true;
  const auto named = find_orbit(request_like(orbit, fixed, orbit.x)).orbit;
  return named && std::abs(named->r / orbit.r - 1) < 1e-9;
}

bool settled(const SpinDerivative& slope) {
  return slope.truncation <= std::max(10 * slope.noise, 1e-10 * std::abs(slope.value));
}

}  // namespace

double SpinDerivative::relative_error() const {
  return value == 0 ? 1 : (truncation + noise) / std::abs(value);
}

bool SpinDerivative::meets(double tolerance, double flux) const {
  return truncation + noise <= tolerance * std::max(std::abs(value), std::abs(flux));
}

std::optional<SpinDerivatives> spin_derivatives(
    const CircularOrbit& orbit, int m, Locator fixed,
    const std::function<ModeFlux(const CircularOrbit&)>& solve) {
  if (!singled_out_by(orbit, fixed)) return std::nullopt;
  std::optional<SpinDerivatives> slopes;
  // A mode's flux varies m times as fast as the orbit.
  double spacing = 1 / (1 + m / 4.0);
  for (int i = 0; i <= most_refinements; ++i, spacing /= 3) {
    // The stencil's spacing goes as the noise to the power 1 / (2 pairs + 1).
    const double noise = std::numeric_limits<double>::epsilon() * std::pow(spacing, 2 * pairs + 1);
    const std::vector<SpinNode> nodes = spin_stencil(orbit, fixed, pairs, noise);
    if (nodes.empty()) continue;
    std::vector<Flux> fluxes;
    fluxes.reserve(nodes.size());
    for (const SpinNode& node : nodes) fluxes.push_back(flux_of(solve(node.orbit)));
    slopes = spin_difference(nodes, fluxes);
    if (settled(slopes->infinity) && settled(slopes->horizon)) break;
  }
  return slopes;
}

}  // namespace gyroflux
