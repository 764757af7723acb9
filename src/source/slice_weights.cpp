#include "gyroflux/source/slice_weights.hpp"

#include "gyroflux/math/jet.hpp"

namespace gyroflux {

double slice_time_rate(const HyperboloidalSlicing& slicing, const WorldlineEvent& event) {
  const double width = slicing.scri / (event.body.position[1] + slicing.scri);
  return event.velocity[0] + (width * (width - 4 / slicing.scri) - 2) * event.velocity[1];
}

// The integral of s g is C[4 r W^2 g]. The jets' second variable serves for v here.
SliceWeights slice_weights(const HyperboloidalSlicing& slicing, WorldlineEvent event, int m) {
  event.velocity = scaled(1 / slice_time_rate(slicing, event), event.velocity);
  event.body.position[3] = 0;
  const WorldlineWeights ingoing = worldline_weights(slicing.a, event, m);
  const Jet r = Jet::radius(event.body.position[1]);
  const Jet y = slicing.y(r);
  const Jet tau = Jet::polar_angle(0) + slicing.lag(r);
  const Jet width = slicing.scri / (r + slicing.scri);
  SliceWeights sample{
      slice_time(slicing, event),
      y.value().real(),
      {1, y.derivative(1, 0).real() * event.velocity[1], event.velocity[2], event.velocity[3]}};
  Jet in_tau = 4.0 * r * width * width;
  for (int n = 0; n <= 3; ++n, in_tau = in_tau * (tau - tau.value()) / n) {
    Jet test = in_tau;
    for (int j = 0; n + j <= 3; ++j, test = test * (y - y.value()) / j) {
      for (int by_v = 0; by_v <= 3; ++by_v) {
        for (int by_r = 0; by_v + by_r <= 3; ++by_r) {
          const double slope = test.derivative(by_r, by_v).real();
          for (int k = 0; n + j + k <= 3 && by_v + by_r + k <= 3; ++k) {
            sample.weights[n][j][k] += ingoing[by_v][by_r][k] * slope;
          }
        }
      }
    }
  }
  return sample;
}

std::vector<Complex> series_of(const std::vector<SliceWeights>& samples, int n, int j, int k) {
  std::vector<Complex> values;
  values.reserve(samples.size());
  for (const SliceWeights& sample : samples) values.push_back(sample.weights[n][j][k]);
  return values;
}

// A weight c on d_tau K becomes -dc/dtau on K, -c dy/dtau on d_y K and -c dtheta/dtau on d_theta K.
void remove_time_derivatives(
    std::vector<SliceWeights>& samples,
    const std::function<std::vector<Complex>(const std::vector<Complex>&)>& differentiate) {
  for (int n = 3; n >= 1; --n) {
    for (int j = 0; n + j <= 3; ++j) {
      for (int k = 0; n + j + k <= 3; ++k) {
        const std::vector<Complex> slopes = differentiate(series_of(samples, n, j, k));
        for (std::size_t i = 0; i < samples.size(); ++i) {
          WorldlineWeights& weights = samples[i].weights;
          weights[n - 1][j][k] -= slopes[i];
          weights[n - 1][j + 1][k] -= weights[n][j][k] * samples[i].rates[1];
          weights[n - 1][j][k + 1] -= weights[n][j][k] * samples[i].rates[2];
        }
      }
    }
  }
}

}  // namespace gyroflux
