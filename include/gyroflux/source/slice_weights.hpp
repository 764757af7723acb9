#pragma once

#include <functional>
#include <vector>

#include "gyroflux/source/worldline_source.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

// The source of a body on any worldline, as it meets the HH_S slices. Events are in ingoing
// coordinates.
namespace gyroflux {

inline double slice_time(const HyperboloidalSlicing& slicing, const WorldlineEvent& event) {
  return event.body.position[0] + slicing.lag(event.body.position[1]);
}

/// Its derivative along the event's velocity.
double slice_time_rate(const HyperboloidalSlicing& slicing, const WorldlineEvent& event);

struct SliceWeights {
  double tau = 0;
  double y = 0;
  Vector4 rates{};  ///< of tau, y, theta and phi~, by tau
  /// On d_tau^n d_y^j d_theta^k of a test function, per unit of tau, and without exp(-i m phi~).
  WorldlineWeights weights{};
};

SliceWeights slice_weights(const HyperboloidalSlicing& slicing, WorldlineEvent event, int m);

/// One weight of every sample.
std::vector<Complex> series_of(const std::vector<SliceWeights>& samples, int n, int j, int k);

/// Integrates by parts along the path, until weights[0] alone counts. `differentiate` takes a
/// series to its derivative by tau, with that of whatever phase the weights leave out.
void remove_time_derivatives(
    std::vector<SliceWeights>& samples,
    const std::function<std::vector<Complex>(const std::vector<Complex>&)>& differentiate);

}  // namespace gyroflux
