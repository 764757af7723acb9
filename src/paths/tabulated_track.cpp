#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/survey.hpp"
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

void align_spin(const Passage& passage, const KerrGeometry& geometry, SpinningBody& body) {
  const bool is_velocity = holds_for(passage.dynamics, &SpinCondition::observer_is_velocity);
  const Vector4& observer = is_velocity ? body.observer : body.momentum;
  const double length = std::sqrt(-geometry.dot(observer, observer));
  body.spin = aligned_spin(passage.sigma / length, body.position[1], geometry.lower(observer));
}

/// p = v + S.a, with the acceleration a of the path.
void find_pirani_momentum(const Passage& passage, const KerrGeometry& geometry, double time,
                          WorldlineEvent& event) {
  SpinningBody& body = event.body;
  Vector4 bend = tabulated_body(passage.table.spline.at(time, 2)).position;
  bend[0] = bend[1];
  // The part along v drops out, as S.v = 0.
  const Vector4 acceleration = combine(-1 / geometry.dot(event.velocity, event.velocity), bend, 1,
                                       contract(geometry.connection(body.observer), body.observer));
  body.momentum = combine(1, body.observer, 1, contract(body.spin, geometry.lower(acceleration)));
}

/// Iterates to the unit p for which the closure gives the path's velocity.
void find_tulczyjew_momentum(const Passage& passage, bool has_spin, SpinningBody& body) {
  for (int pass = 0; pass < 100; ++pass) {
    const LocalBody local(passage.a, body, Chart::Ingoing);
    const std::optional<Closure> closure = spin_condition(passage.dynamics)->close(local);
    if (!closure) return;
    const Vector4 miss = combine(1, body.observer, -1, closure->velocity);
    const Vector4 p = combine(1, body.momentum, 1, miss);
    const double mass_squared = -local.geometry.dot(p, p);
    if (!(mass_squared > 0)) return;
    body.momentum = scaled(1 / std::sqrt(mass_squared), p);
    if (!has_spin) align_spin(passage, local.geometry, body);
    if (contract(miss, miss) < 1e-29) return;
  }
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
  const bool has_momentum = body.momentum != Vector4{};
  const bool has_spin = body.spin != Matrix4{};
  if (!has_momentum) body.momentum = body.observer;
  if (!has_spin) align_spin(passage, geometry, body);
  if (has_momentum || (!has_spin && passage.sigma == 0)) return event;
  if (holds_for(passage.dynamics, &SpinCondition::observer_is_velocity))
    find_pirani_momentum(passage, geometry, time, event);
  if (holds_for(passage.dynamics, &SpinCondition::observer_is_momentum))
    find_tulczyjew_momentum(passage, has_spin, body);
  return event;
}

// Blending in a gap d over the width of a join adds up to about 8 d / r of the waves to them.
double seam_jolt(const Passage& passage, double join, double width) {
  if (!track_rate(motion_of(passage), tabulated_event(passage, join).body)) {
    return std::numeric_limits<double>::infinity();
  }
  const Track free =
      continuation(passage, join, width, survey_step, [](const auto&) { return true; }).track;
  double gap = 0;
  for (int half_widths = -5; half_widths <= 5; ++half_widths) {
    const double time =
        std::clamp(join + half_widths * width / 2, free.times.front(), free.times.back());
    const Vector4 own = tabulated_event(passage, time).body.position;
    const Vector4 off = combine(1, free.at(time).body.position, -1, own);
    gap = std::max(gap, std::hypot(off[1] / own[1], off[2], off[3] * std::cos(own[2])));
  }
  return 8 * gap;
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
