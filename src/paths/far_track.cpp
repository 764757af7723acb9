#include "gyroflux/paths/far_track.hpp"

#include <cmath>

namespace gyroflux {
namespace {

constexpr double endless = 1e17;
/// Under P a step is short at any distance. This far beyond the anchor, over the step, the body
/// goes on under T, whose path then differs by about sigma^2 / r^3.
constexpr double helix_reach = 100;

/// Keeps one event in each step that the path would take without its helix.
Track follow_thinly(const Motion& motion, const SpinningBody& start, double step,
                    const TrackEnd& is_done) {
  Track track = follow(motion, start, step, [](const WorldlineEvent&) { return true; });
  while (track.fate == Fate::Completed && !is_done(track.events.back())) {
    const WorldlineEvent& last = track.events.back();
    const double stride = std::abs(step) / pace(last.body.position, last.velocity, 0);
    const Track next = follow(motion, last.body, step, [&](const WorldlineEvent& event) {
      return std::abs(track_time(event) - track_time(last)) > 0.7 * stride;
    });
    track.fate = next.fate;
    if (next.events.size() > 1) track.add(next.events.back());
  }
  return track;
}

Track far_leg(const Passage& passage, double step, const TrackEnd& is_over) {
  const SpinningBody anchor = body_of(passage.anchor);
  const double start = anchor.position[1];
  const auto recedes = [step](const WorldlineEvent& event) { return step * event.velocity[1] > 0; };
  // Rounding may leave a parabola bound.
  const auto is_done = [&](const WorldlineEvent& event) {
    return is_over(event) || std::abs(track_time(event)) > endless ||
           (radius(event) > 2 * start && !recedes(event));
  };
  const Motion motion = motion_of(passage);
  if (helix_pace(motion, anchor) == 0) return follow(motion, anchor, step, is_done);
  double last_near = 0;
  bool has_ended = false;
  Track track = follow_thinly(motion, anchor, step, [&](const WorldlineEvent& event) {
    if (radius(event) <= start) last_near = track_time(event);
    has_ended = is_done(event);
    return has_ended || std::abs((track_time(event) - last_near) * step) > helix_reach;
  });
  if (has_ended || track.fate != Fate::Completed) return track;
  const Track rest =
      follow(motion_of(without_helix(passage)), track.events.back().body, step, is_done);
  for (std::size_t i = 1; i < rest.events.size(); ++i) track.add(rest.events[i]);
  return track;
}

}  // namespace

Track far_track(const Passage& passage, double step, const std::optional<Cut>& fall) {
  return joined(far_leg(passage, -step, [](const WorldlineEvent&) { return false; }),
                far_leg(passage, step, soon_after([&](const WorldlineEvent& event) {
                          return fall && track_time(event) > fall->end();
                        })));
}

}  // namespace gyroflux
