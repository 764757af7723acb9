#include "gyroflux/paths/survey.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <limits>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/cuts.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// A run takes the path this much further in u than its window does, at most.
constexpr double overrun = 200;
/// The source is levelled off over this long before a breakdown.
constexpr double breakdown_time = 2;
/// A breakdown that comes this soon after the end bears on the waves before it.
constexpr double breakdown_reach = 30;
constexpr double equator_tolerance_squared = 1e-26;

bool always(const WorldlineEvent&) { return true; }

bool is_on_equator(const WorldlineEvent& event) {
  const SpinningBody& body = event.body;
  const Vector4 across = {body.position[2], body.momentum[2], event.velocity[2], 0};
  return contract(across, across) + contract(body.spin[2], body.spin[2]) <
         equator_tolerance_squared;
}

/// The sizes of the part that is seen in the window.
void measure(const Track& track, const Passage& passage, PassageSurvey& survey) {
  survey.inner_radius = survey.outer_radius = radius(track.events.front());
  survey.fastest = survey.sinking_speed = survey.energy_scale = 0;
  for (std::size_t i = 0; i < track.events.size(); ++i) {
    const WorldlineEvent& event = track.events[i];
    const double r = radius(event);
    const double u = retarded_time(passage.a, event);
    const Vector4& v = event.velocity;
    const double turning = std::hypot(v[2], v[3] * std::cos(event.body.position[2]));
    survey.inner_radius = std::min(survey.inner_radius, r);
    survey.outer_radius = std::max(survey.outer_radius, r);
    if (std::isfinite(u)) survey.fastest = std::max(survey.fastest, angular_speed(event));
    if (std::isinf(u) && survey.sinking_speed == 0) survey.sinking_speed = std::abs(v[1]);
    survey.leaves_equator = survey.leaves_equator || !is_on_equator(event);
    if (i == 0 || r < 4.5 || u < survey.first_time || u > survey.last_time) continue;
    // Half of the quadrupole formula.
    survey.energy_scale += 4.0 / 15 * (v[1] * v[1] + 12 * std::pow(r * turning, 2)) /
                           std::pow(r, 4) * (track.times[i] - track.times[i - 1]);
  }
}

void find_fate(const Track& track, const Passage& passage, PassageSurvey& survey) {
  const double a = passage.a;
  const WorldlineEvent& last = track.events.back();
  survey.fate = Fate::Completed;
  if (track.fate == Fate::Plunged) {
    const HyperboloidalSlicing hole{a};
    const double near = std::lerp(hole.outer_horizon(), hole.inner_horizon(), -0.25);
    const auto merger = track.zero_of([&](const WorldlineEvent& at) { return radius(at) - near; });
    survey.merger_time = retarded_time(a, merger.value_or(track.events.front()));
    if (!(survey.merger_time > survey.last_time)) survey.fate = Fate::Plunged;
  } else if (track.fate == Fate::Breakdown) {
    const double sound = std::max(track.times.front(), track.times.back() - breakdown_time);
    const double until = retarded_time(a, track.at(sound));
    if (until >= survey.last_time + overrun / 4) return;
    const bool is_earlier = !(survey.last_seam.jolt > 0) || until < survey.last_seam.time;
    survey.last_seam = {is_earlier ? until : survey.last_seam.time,
                        std::numeric_limits<double>::infinity()};
    if (until >= survey.last_time + breakdown_reach) return;
    survey.fate = Fate::Breakdown;
    survey.last_time = std::fmin(survey.last_time, until);
    survey.remark += std::string(survey.remark.empty() ? "" : "; ") +
                     "the spin condition breaks down outside the hole, at " + place_of(a, last);
  } else if (last.velocity[1] > 0 &&
             (passage.course == Course::Encounter || (passage.energy >= 1 && radius(last) > 10))) {
    survey.fate = Fate::Escaped;
  }
}

void outline_past(Passage& passage, const WorldlineEvent& first) {
  PassageSurvey& survey = passage.survey;
  // Far beyond the lead-in of the tightest tolerance.
  const double span = 4000 + 300 / survey.fastest;
  const bool comes_from_afar = passage.course == Course::Encounter;
  Passage plain = passage;
  // The mean path is nearly that of T, which needs no short steps.
  if (comes_from_afar) plain.dynamics = Dynamics::T;
  const Track track = passage_track(
      plain, 2 * survey_step,
      [&](const WorldlineEvent& event) {
        return comes_from_afar ? radius(event) > 1e6
                               : advanced_time(event) < survey.first_time - span;
      },
      always);
  survey.past_times = {advanced_time(first)};
  survey.past_radii = {radius(first)};
  double widest = radius(first);
  // Runs take other steps, and need a few events before their source begins.
  const std::size_t spare = std::min<std::size_t>(4, track.events.size() - 1);
  for (std::size_t i = track.events.size(); i-- > spare;) {
    const double v = advanced_time(track.events[i]);
    if (v >= survey.past_times.back()) continue;
    widest = std::max(widest, radius(track.events[i]));
    const double age = survey.past_times.front() - survey.past_times.back();
    if (i > spare && survey.past_times.back() - v < 4 + 0.1 * age) continue;
    survey.past_times.push_back(v);
    survey.past_radii.push_back(widest);
  }
}

/// The stretch whose waves are wanted, and a little more.
Track seen_track(const Passage& passage, double step) {
  const PassageSurvey& survey = passage.survey;
  const double a = passage.a;
  const double origin = passage.anchor.empty() ? 0 : body_of(passage.anchor).position[1];
  const double near_horizon = 1.02 * HyperboloidalSlicing{a}.outer_horizon();
  return passage_track(
      passage, step,
      [&](const WorldlineEvent& event) { return retarded_time(a, event) <= survey.first_time; },
      [&](const WorldlineEvent& event) {
        if (passage.course == Course::Encounter) return radius(event) > 1.01 * origin;
        // Near the horizon u runs away, and the body is followed on to the inside.
        const double u = retarded_time(a, event);
        return u > survey.last_time + overrun && radius(event) > near_horizon;
      });
}

/// Whether shorter steps lead elsewhere, as they do on the edge between capture and escape.
bool hangs_on_round_off(const Passage& passage, const Track& track) {
  const Track other = seen_track(passage, 0.7 * survey_step);
  const double end = std::min(track.times.back(), other.times.back()) - breakdown_time;
  const double time = std::max(end, track.times.front());
  const Vector4 ours = track.at(time).body.position;
  const Vector4 theirs = other.at(time).body.position;
  return !(std::abs(ours[1] / theirs[1] - 1) + std::abs(ours[3] - theirs[3]) < 1e-2);
}

}  // namespace

std::string rounded_text(double value) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), std::abs(value) < 1000 ? "%.3g" : "%.0f", value);
  return text.data();
}

std::string place_of(double a, const WorldlineEvent& event) {
  const double r = radius(event);
  std::string place = "r = " + rounded_text(r);
  if (std::isinf(retarded_time(a, event))) return place;
  return "t = " + rounded_text(advanced_time(event) - tortoise(a, r)) + ", " + place;
}

std::string too_many_steps(const Track& mean_path, double helix, double step) {
  if (mean_path.events.empty()) return "";
  const double steps = (mean_path.times.back() - mean_path.times.front()) * helix / step;
  if (!(steps > most_track_events)) return "";
  return "the path takes " + rounded_text(steps) + " steps, and at most " +
         std::to_string(most_track_events) + " are allowed: under P a step is about |sigma| long";
}

std::string survey_passage(Passage& passage) {
  PassageSurvey& survey = passage.survey;
  const double a = passage.a;
  if (has_helix(passage.dynamics) && !passage.anchor.empty()) {
    const double helix = helix_pace(motion_of(passage), body_of(passage.anchor));
    std::string reason =
        too_many_steps(seen_track(without_helix(passage), survey_step), helix, survey_step);
    if (!reason.empty()) return reason;
  }
  const Track track = seen_track(passage, survey_step);
  if (track.events.size() < 2) return "the spin condition breaks down where the body starts";
  if (track.meets_pole) {
    throw PathRefusal("the path passes through a pole, at " + place_of(a, track.events.back()) +
                      "; keep sin(theta) above " + rounded_text(pole_distance));
  }
  if (track.fate == Fate::TooStiff) {
    return "the path takes over " + std::to_string(most_track_events) + " steps by " +
           place_of(a, track.events.back()) +
           (has_helix(passage.dynamics) ? ", since under P a step is about |sigma| long" : "");
  }
  if (passage.course == Course::Encounter && hangs_on_round_off(passage, track)) {
    return "the body is on the edge between capture and escape, where rounding decides how long it "
           "whirls; change the angular momentum a little";
  }
  find_fate(track, passage, survey);
  measure(track, passage, survey);
  if (passage.course == Course::Encounter && survey.fate == Fate::Escaped) {
    const auto turn =
        track.zero_of([](const WorldlineEvent& at) { return at.velocity[1]; }).value();
    survey.turning_time = advanced_time(turn) - tortoise(a, radius(turn));
  }
  outline_past(passage, passage.anchor.empty() ? track.events.front()
                                               : WorldlineEvent{body_of(passage.anchor)});
  survey.cuts = cut_path(passage, track, survey_step);
  return "";
}

}  // namespace gyroflux
