#pragma once

#include <vector>

#include "gyroflux/source/source_weights.hpp"

// The waves at one frequency of a body on the equator whose path does not repeat.
namespace gyroflux {

/// One node of an integral along the path. Its weights are on d_r^j d_theta^k of R X exp(-i Phi),
/// and hold the node's own weight and the phase exp(i omega v - i m phi~).
struct TransientNode {
  double r = 0;
  SourceWeights weights{};
};

/// The transform of the strain, by spherical l from the lowest up. It has at most
/// `most_multipoles`, and ends sooner where they fall below `negligible`.
std::vector<Complex> transient_strain(double a, int m, double omega,
                                      std::vector<TransientNode> nodes, int most_multipoles,
                                      double negligible);

}  // namespace gyroflux
