#include "gyroflux/source/moving_weights.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/fourier.hpp"
#include "gyroflux/source/worldline_source.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

constexpr int fewest_samples = 32;
constexpr int most_samples = 1 << 16;
/// Of the harmonics in the upper half of the band, relative to the largest of their weight.
constexpr double negligible = 1e-11;
constexpr int interpolation_points = 12;

/// tau - v, as a function of r.
template <class Number>
Number lag(const HyperboloidalSlicing& slicing, const Number& r) {
  using std::log;
  return slicing.y(r) - 2.0 * r + 4.0 * log(slicing.scri / (r + slicing.scri));
}

/// The body at one tau, with weights on d_tau^n d_y^j d_theta^k g per unit of tau.
struct RawSample {
  double y = 0;
  double y_rate = 0;
  WorldlineWeights weights{};
};

class Sampler {
 public:
  Sampler(const BoundOrbit& orbit, int m, double scri)
      : worldline_(orbit), m_(m), slicing_{orbit.a, scri} {}

  double start() { return tau_of(event_at(0)); }

  /// `tau` is within the first period. Newton's method finds its radial phase, from the last one.
  RawSample at(double tau) {
    double low = 0;
    double high = 2 * pi;
    WorldlineEvent event = event_at(phase_);
    for (int iteration = 0; iteration < 100; ++iteration) {
      const double late = tau_of(event) - tau;
      const LibrationPoint radial = worldline_.motion().radial.at(phase_);
      const double step = late / (static_cast<double>(radial.time_rate * radial.dwell) * pace_);
      if (std::abs(step) < 1e-14) break;
      (late < 0 ? low : high) = phase_;
      const double next = phase_ - step;
      phase_ = next >= low && next <= high ? next : (low + high) / 2;
      event = event_at(phase_);
    }
    return weigh(event);
  }

 private:
  /// In ingoing coordinates, with the velocity per unit of tau.
  WorldlineEvent event_at(double phase) {
    const WorldlineEvent event = worldline_.at_phase(phase);
    WorldlineEvent ingoing = to_ingoing(slicing_.a, event);
    const double slope = lag(slicing_, Jet::radius(event.body.position[1])).derivative(1, 0).real();
    const double tau_rate = ingoing.velocity[0] + slope * ingoing.velocity[1];
    pace_ = tau_rate / event.velocity[0];
    for (double& component : ingoing.velocity) component /= tau_rate;
    return ingoing;
  }

  double tau_of(const WorldlineEvent& event) const {
    return event.body.position[0] + lag(slicing_, event.body.position[1]);
  }

  // The integral of s g is C[4 r W^2 g]. The jets' second variable serves for v here.
  RawSample weigh(const WorldlineEvent& event) const {
    const WorldlineWeights ingoing = worldline_weights(slicing_.a, event, m_);
    const Jet r = Jet::radius(event.body.position[1]);
    const Jet y = slicing_.y(r);
    const Jet tau = Jet::polar_angle(0) + lag(slicing_, r);
    const Jet width = slicing_.scri / (r + slicing_.scri);
    RawSample sample{y.value().real(), y.derivative(1, 0).real() * event.velocity[1]};
    Jet in_tau =
        std::polar(4.0, m_ * worldline_.orbit().omega_phi * tau_of(event)) * r * width * width;
    for (int n = 0; n <= 3; ++n, in_tau = in_tau * (tau - tau.value()) / n) {
      Jet test = in_tau;
      for (int j = 0; n + j <= 3; ++j, test = test * (y - y.value()) / j) {
        for (int k = 0; n + j + k <= 3; ++k) {
          for (int by_v = 0; by_v + k <= 3; ++by_v) {
            for (int by_r = 0; by_v + by_r + k <= 3; ++by_r) {
              sample.weights[n][j][k] += ingoing[by_v][by_r][k] * test.derivative(by_r, by_v);
            }
          }
        }
      }
    }
    return sample;
  }

  BoundWorldline worldline_;
  int m_;
  HyperboloidalSlicing slicing_;
  double phase_ = 0;
  double pace_ = 1;  ///< dtau/dt at the last event
};

std::vector<Complex> series_of(const std::vector<RawSample>& samples, int n, int j, int k) {
  std::vector<Complex> values;
  values.reserve(samples.size());
  for (const RawSample& sample : samples) values.push_back(sample.weights[n][j][k]);
  return values;
}

int signed_index(std::size_t index, std::size_t count) {
  return static_cast<int>(index) - (2 * index < count ? 0 : static_cast<int>(count));
}

/// Judged by the weights of second order, which every body has.
bool is_resolved(const std::vector<RawSample>& samples, FourierSeries& fourier) {
  for (const std::array<int, 3>& order : {std::array{0, 0, 2}, {0, 2, 0}, {2, 0, 0}}) {
    const std::vector<Complex> harmonics =
        fourier.harmonics(series_of(samples, order[0], order[1], order[2]));
    double peak = 0;
    double tail = 0;
    for (std::size_t i = 0; i < harmonics.size(); ++i) {
      double& largest =
          4 * std::abs(signed_index(i, harmonics.size())) > std::ssize(harmonics) ? tail : peak;
      largest = std::max(largest, std::abs(harmonics[i]));
    }
    if (tail > negligible * peak) return false;
  }
  return true;
}

}  // namespace

MovingBody PeriodicWeights::at(double tau) const {
  const auto count = std::ssize(samples);
  const double turns = (tau - start) / period;
  const double place = (turns - std::floor(turns)) * static_cast<double>(count);
  const auto first = static_cast<std::ptrdiff_t>(place) + 1 - interpolation_points / 2;
  const double offset = place - static_cast<double>(first);
  // Lagrange's weights, as the product of all factors before each node and of all after it.
  std::array<double, interpolation_points> shares{};
  double product = 1;
  for (int i = 0; i < interpolation_points; product *= (offset - i) / (i + 1), ++i)
    shares[i] = product;
  product = 1;
  for (int i = interpolation_points - 1; i >= 0;
       product *= (i - offset) / (interpolation_points - i), --i) {
    shares[i] *= product;
  }
  MovingBody body;
  for (int i = 0; i < interpolation_points; ++i) {
    const MovingBody& sample = samples[(first + i + count) % count];
    body.y += shares[i] * sample.y;
    for (int j = 0; j <= 3; ++j) {
      for (int k = 0; j + k <= 3; ++k) body.weights[j][k] += shares[i] * sample.weights[j][k];
    }
  }
  return body;
}

PeriodicWeights periodic_weights(const BoundOrbit& orbit, int m, double scri) {
  Sampler sampler(orbit, m, scri);
  PeriodicWeights result{sampler.start(), 2 * pi / orbit.omega_r, {}};
  FourierSeries fourier;
  std::vector<RawSample> samples;
  for (int count = fewest_samples;
       samples.empty() || (count <= most_samples && !is_resolved(samples, fourier)); count *= 2) {
    samples.clear();
    for (int i = 0; i < count; ++i)
      samples.push_back(sampler.at(result.start + result.period * i / count));
  }

  // By parts along the path, a weight c on d_tau K becomes -dc/dtau on K and -c dy/dtau on d_y K.
  const std::size_t count = samples.size();
  for (int n = 3; n >= 1; --n) {
    for (int j = 0; n + j <= 3; ++j) {
      for (int k = 0; n + j + k <= 3; ++k) {
        std::vector<Complex> harmonics = fourier.harmonics(series_of(samples, n, j, k));
        for (std::size_t i = 0; i < count; ++i) {
          const int harmonic = signed_index(i, count);
          const bool is_noise = 8 * std::abs(harmonic) > 3 * std::ssize(samples);
          harmonics[i] *= Complex(0, is_noise ? 0 : m * orbit.omega_phi + harmonic * orbit.omega_r);
        }
        const std::vector<Complex> falling = fourier.values(harmonics);
        for (std::size_t i = 0; i < count; ++i) {
          WorldlineWeights& weights = samples[i].weights;
          weights[n - 1][j][k] += falling[i];
          weights[n - 1][j + 1][k] -= weights[n][j][k] * samples[i].y_rate;
        }
      }
    }
  }
  for (const RawSample& sample : samples) result.samples.push_back({sample.y, sample.weights[0]});
  return result;
}

}  // namespace gyroflux
