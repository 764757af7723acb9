#pragma once

#include <cmath>
#include <vector>

#include "gyroflux/frequency/spin_derivative.hpp"
#include "gyroflux/waves/flux.hpp"

namespace gyroflux {

/// The one derivative in sigma, for either solver and any orbit: the difference of both energy
/// fluxes over these central_nodes.
template <class Node>
SpinDerivatives spin_difference(const std::vector<Node>& nodes, const std::vector<Flux>& fluxes) {
  const auto difference = [&](rate::Index index) {
    SpinDerivative slope;
    double rough = 0;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const Rate& rate = rate_of(fluxes[i], index);
      slope.value += nodes[i].weight * rate.value;
      rough += nodes[i].rough_weight * rate.value;
      slope.noise += std::abs(nodes[i].weight) * rate.error;
    }
    slope.truncation = std::abs(slope.value - rough);
    return slope;
  };
  return {difference(rate::energy_infinity), difference(rate::energy_horizon)};
}

inline Rate rate_of(const SpinDerivative& slope) {
  return {slope.value, slope.truncation + slope.noise};
}

}  // namespace gyroflux
