#include "gyroflux/paths/even_samples.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "gyroflux/math/interpolation.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/paths/tabulated.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// t = T + r - r*, which is infinite inside the horizon.
double coordinate_time(double a, double time, double r) {
  return r > HyperboloidalSlicing{a}.outer_horizon() ? time + r - tortoise(a, r)
                                                     : std::numeric_limits<double>::infinity();
}

double coordinate_time(double a, const WorldlineEvent& event) {
  return coordinate_time(a, track_time(event), radius(event));
}

/// The event at t, which comes before the track's event `after` and not before the one before that.
WorldlineEvent event_at(double a, const Track& track, std::size_t after, double t) {
  double early = track.times[after - 1];
  double late = track.times[after];
  for (int halving = 0; halving < 52; ++halving) {
    const double time = std::midpoint(early, late);
    const double r = interpolation_at(track.times, time).of([&](std::size_t i) {
      return radius(track.events[i]);
    });
    (coordinate_time(a, time, r) > t ? late : early) = time;
  }
  return track.at(early);
}

}  // namespace

double table_spacing(const Passage& passage) {
  const PassageSurvey& survey = passage.survey;
  const double fastest = std::max(survey.fastest, survey.helix_frequency / 2);
  return std::min(1.0, std::exp2(std::floor(std::log2(0.08 / fastest))));
}

void for_each_even_sample(const Passage& passage, double spacing,
                          const std::function<void(const SpinningBody&)>& visit) {
  const double a = passage.a;
  const WorldlineEvent start = passage.anchor.empty()
                                   ? tabulated_event(passage, passage.table.spline.knots.front())
                                   : WorldlineEvent{body_of(passage.anchor)};
  const HyperboloidalSlicing hole{a};
  const double nearest = std::lerp(hole.outer_horizon(), hole.inner_horizon(), -1e-3);
  const auto is_over = [&](const WorldlineEvent& event) {
    if (passage.course == Course::Encounter && radius(event) > 1.001 * radius(start)) return true;
    return radius(event) < nearest ||
           retarded_time(a, event) > passage.survey.last_time + spacing + 1;
  };
  const Track track =
      passage_track(passage, survey_step / 2,
                    soon_after([](const WorldlineEvent&) { return true; }), soon_after(is_over));
  const double first =
      std::max(coordinate_time(a, start), coordinate_time(a, track.events.front()));
  std::size_t after = 1;
  for (auto n = std::llround(std::ceil(first / spacing - 1e-9));; ++n) {
    const double t = static_cast<double>(n) * spacing;
    while (after < track.events.size() && coordinate_time(a, track.events[after]) <= t) ++after;
    if (after == track.events.size()) return;
    const WorldlineEvent event = event_at(a, track, after, t);
    if (is_over(event)) return;
    SpinningBody body = to_boyer_lindquist(a, event).body;
    body.position[0] = t;
    visit(body);
  }
}

}  // namespace gyroflux
