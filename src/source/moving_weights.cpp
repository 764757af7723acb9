#include "gyroflux/source/moving_weights.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/fourier.hpp"
#include "gyroflux/math/interpolation.hpp"
#include "gyroflux/source/slice_weights.hpp"

namespace gyroflux {
namespace {

constexpr int fewest_samples = 32;
constexpr int most_samples = 1 << 16;
/// Of the harmonics in the upper half of the band, relative to the largest of their weight.
constexpr double negligible = 1e-11;

class Sampler {
 public:
  Sampler(const BoundOrbit& orbit, int m, double scri)
      : worldline_(orbit), m_(m), slicing_{orbit.a, scri} {}

  double start() { return slice_time(slicing_, event_at(0)); }

  /// `tau` is within the first period. Newton's method finds its radial phase, from the last one.
  SliceWeights at(double tau) {
    double low = 0;
    double high = 2 * pi;
    WorldlineEvent event = event_at(phase_);
    for (int iteration = 0; iteration < 100; ++iteration) {
      const double late = slice_time(slicing_, event) - tau;
      const LibrationPoint radial = worldline_.motion().radial.at(phase_);
      const double step = late / (static_cast<double>(radial.time_rate * radial.dwell) * pace_);
      if (std::abs(step) < 1e-14) break;
      (late < 0 ? low : high) = phase_;
      const double next = phase_ - step;
      phase_ = next >= low && next <= high ? next : (low + high) / 2;
      event = event_at(phase_);
    }
    SliceWeights sample = slice_weights(slicing_, event, m_);
    const Complex phase =
        std::polar(1.0, m_ * (worldline_.orbit().omega_phi * sample.tau - event.body.position[3]));
    for (auto& by_y : sample.weights) {
      for (auto& by_theta : by_y) {
        for (Complex& weight : by_theta) weight *= phase;
      }
    }
    return sample;
  }

 private:
  /// In ingoing coordinates.
  WorldlineEvent event_at(double phase) {
    const WorldlineEvent event = worldline_.at_phase(phase);
    const WorldlineEvent ingoing = to_ingoing(slicing_.a, event);
    pace_ = slice_time_rate(slicing_, ingoing) / event.velocity[0];
    return ingoing;
  }

  BoundWorldline worldline_;
  int m_;
  HyperboloidalSlicing slicing_;
  double phase_ = 0;
  double pace_ = 1;  ///< dtau/dt at the last event
};

int signed_index(std::size_t index, std::size_t count) {
  return static_cast<int>(index) - (2 * index < count ? 0 : static_cast<int>(count));
}

/// Judged by the weights of second order, which every body has.
bool is_resolved(const std::vector<SliceWeights>& samples, FourierSeries& fourier) {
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

void MovingBody::add(double share, const MovingBody& other) {
  y += share * other.y;
  latitude += share * other.latitude;
  for (int j = 0; j <= 3; ++j) {
    for (int k = 0; j + k <= 3; ++k) weights[j][k] += share * other.weights[j][k];
  }
}

MovingBody PeriodicWeights::at(double tau) const {
  const std::size_t count = samples.size();
  const double turns = (tau - start) / period;
  // In the middle one of three periods, the run of samples meets no end.
  const LocalWeights run =
      interpolation_at(3 * count, (1 + turns - std::floor(turns)) * static_cast<double>(count));
  MovingBody body;
  for (int i = 0; i < run.count; ++i) body.add(run.shares[i], samples[(run.first + i) % count]);
  return body;
}

PeriodicWeights periodic_weights(const BoundOrbit& orbit, int m, double scri) {
  Sampler sampler(orbit, m, scri);
  PeriodicWeights result{sampler.start(), 2 * pi / orbit.omega_r, {}};
  FourierSeries fourier;
  std::vector<SliceWeights> samples;
  for (int count = fewest_samples;
       samples.empty() || (count <= most_samples && !is_resolved(samples, fourier)); count *= 2) {
    samples.clear();
    for (int i = 0; i < count; ++i)
      samples.push_back(sampler.at(result.start + result.period * i / count));
  }

  remove_time_derivatives(samples, [&](const std::vector<Complex>& values) {
    std::vector<Complex> harmonics = fourier.harmonics(values);
    for (std::size_t i = 0; i < harmonics.size(); ++i) {
      const int harmonic = signed_index(i, harmonics.size());
      const bool is_noise = 8 * std::abs(harmonic) > 3 * std::ssize(harmonics);
      harmonics[i] *= Complex(0, is_noise ? 0 : -m * orbit.omega_phi - harmonic * orbit.omega_r);
    }
    return fourier.values(harmonics);
  });
  for (const SliceWeights& sample : samples)
    result.samples.push_back({sample.y, sample.weights[0]});
  return result;
}

}  // namespace gyroflux
