#include "gyroflux/source/track_weights.hpp"

#include <algorithm>

#include "gyroflux/math/interpolation.hpp"
#include "gyroflux/source/slice_weights.hpp"

namespace gyroflux {
namespace {

/// The twenty weights are held for this many events at a time, and for those that three
/// differences reach on either side.
constexpr std::size_t batch = 1024;
constexpr std::size_t reach = 3 * interpolation_points;

std::vector<SliceWeights> weigh(const HyperboloidalSlicing& slicing,
                                std::span<const WorldlineEvent> events, int m) {
  std::vector<SliceWeights> samples;
  std::vector<double> tau;
  for (const WorldlineEvent& event : events) {
    tau.push_back(samples.emplace_back(slice_weights(slicing, event, m)).tau);
  }
  std::vector<LocalWeights> slopes;
  slopes.reserve(tau.size());
  for (std::size_t i = 0; i < tau.size(); ++i) slopes.push_back(slope_at(tau, i));
  remove_time_derivatives(samples, [&](const std::vector<Complex>& values) {
    std::vector<Complex> rates(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      rates[i] = slopes[i].of([&](std::size_t k) { return values[k]; }) -
                 Complex(0, m * samples[i].rates[3]) * values[i];
    }
    return rates;
  });
  return samples;
}

}  // namespace

TrackWeights::Moment TrackWeights::at(double time) const {
  const LocalWeights run = interpolation_at(tau, time);
  Moment moment{{}, run.of([&](std::size_t i) { return v[i]; })};
  for (int i = 0; i < run.count; ++i) moment.body.add(run.shares[i], samples[run.first + i]);
  const Complex phase = std::polar(1.0, -m * run.of([&](std::size_t i) { return phi[i]; }));
  for (int j = 0; j <= 3; ++j) {
    for (int k = 0; j + k <= 3; ++k) moment.body.weights[j][k] *= phase;
  }
  return moment;
}

TrackWeights track_weights(double a, const Track& track, int m, double scri) {
  const std::span<const WorldlineEvent> events = track.events;
  TrackWeights result{m, {}, {}, {}, {}};
  result.samples.reserve(events.size());
  for (std::size_t begin = 0; begin < events.size(); begin += batch) {
    const std::size_t end = std::min(begin + batch, events.size());
    const std::size_t first = begin - std::min(begin, reach);
    const std::vector<SliceWeights> samples =
        weigh({a, scri}, events.subspan(first, std::min(end + reach, events.size()) - first), m);
    for (std::size_t i = begin; i < end; ++i) {
      const SliceWeights& sample = samples[i - first];
      const Vector4& position = events[i].body.position;
      result.tau.push_back(sample.tau);
      result.v.push_back(position[0]);
      result.phi.push_back(position[3]);
      result.samples.push_back({sample.y, sample.weights[0], position[2]});
    }
  }
  return result;
}

}  // namespace gyroflux
