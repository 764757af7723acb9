#include <algorithm>
#include <cmath>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/paths/table_fit.hpp"
#include "gyroflux/paths/tabulated.hpp"

namespace gyroflux {
namespace {

/// The free motion through the table's event at `join`, which takes over around there.
struct Continuation {
  double join;
  double width;  ///< negative if it lies before the table
  Track track;

  double share(double time) const { return smooth_step((time - join) / width); }
  bool reaches(double time) const { return (time - join) / width > -smooth_step_reach; }
  bool is_alone(double time) const { return (time - join) / width > smooth_step_reach; }
};

/// `end` may count the events that it sees, so a copy of it is asked.
Continuation continuation(const Passage& passage, double join, double width, double step,
                          const TrackEnd& end) {
  const Motion motion = motion_of(passage);
  const SpinningBody start = tabulated_event(passage, join).body;
  const auto is_past = [&](double sign) {
    return [&, sign, is_done = end, extra = 0](const WorldlineEvent& event) mutable {
      const bool is_clear = sign * (track_time(event) - join) > smooth_step_reach * std::abs(width);
      return is_clear && (sign * width < 0 || is_done(event)) && ++extra > 8;
    };
  };
  return {
      join, width,
      joined(follow(motion, start, -step, is_past(-1)), follow(motion, start, step, is_past(1)))};
}

WorldlineEvent blended(const Passage& passage, const Continuation& end, double time) {
  const WorldlineEvent free = end.track.at(time);
  if (end.is_alone(time)) return free;
  WorldlineEvent event = tabulated_event(passage, time);
  WorldlineEvent gap = free;
  add_scaled(gap, -1, event);
  add_scaled(event, end.share(time), gap);
  event.velocity =
      combine(1, event.velocity, smooth_step_slope((time - end.join) / end.width) / end.width,
              gap.body.position);
  return event;
}

}  // namespace

WorldlineEvent tabulated_event(const Passage& passage, double time) {
  const Spline& spline = passage.table.spline;
  WorldlineEvent event{tabulated_body(spline.at(time)),
                       tabulated_body(spline.at(time, 1)).position};
  SpinningBody& body = event.body;
  body.position[0] = time + body.position[1];
  event.velocity[0] = 1 + event.velocity[1];
  const KerrGeometry geometry(passage.a, radius(event), -std::sin(body.position[2]),
                              Chart::Ingoing);
  body.observer =
      scaled(1 / std::sqrt(-geometry.dot(event.velocity, event.velocity)), event.velocity);
  if (body.momentum == Vector4{}) body.momentum = body.observer;
  if (body.spin == Matrix4{}) {
    const double mass = std::sqrt(-geometry.dot(body.momentum, body.momentum));
    body.spin = aligned_spin(passage.sigma / mass, radius(event), geometry.lower(body.momentum));
  }
  return event;
}

Track tabulated_track(const Passage& passage, double step, const TrackEnd& has_begun,
                      const TrackEnd& has_ended) {
  const TabulatedPath& table = passage.table;
  std::optional<Continuation> before;
  if (!std::isnan(table.first_join)) {
    before = continuation(passage, table.first_join, -table.first_width, step, has_begun);
  }
  const Continuation after =
      continuation(passage, table.last_join, table.last_width, step, has_ended);
  const auto event_at = [&](double time) {
    if (after.reaches(time)) return blended(passage, after, time);
    return before && before->reaches(time) ? blended(passage, *before, time)
                                           : tabulated_event(passage, time);
  };

  // A fit is poor between its outermost knots.
  const double begin =
      before ? before->track.times.front() : table.spline.knots[Spline::degree + 1];
  const double helix = helix_pace(motion_of(passage), after.track.events.front().body);
  Track track;
  for (double time = begin; time <= after.track.times.back();) {
    const WorldlineEvent event = event_at(time);
    track.add(event);
    if (has_ended(event) && time > table.spline.knots.front()) return track;
    if (track.events.size() >= most_track_events) {
      track.fate = Fate::TooStiff;
      return track;
    }
    time += step / pace(event.body.position, event.velocity, helix);
  }
  track.fate = after.track.fate;
  track.meets_pole = after.track.meets_pole;
  return track;
}

}  // namespace gyroflux
