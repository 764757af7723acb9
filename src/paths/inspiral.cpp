#include <algorithm>
#include <cmath>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/radiation_reaction.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

constexpr double longest_inspiral = 1e6;

OrbitSearch circle_at(const Passage& passage, double r) {
  return find_orbit({passage.dynamics, passage.a, passage.sigma, Locator::Radius, r});
}

/// On the circle at r, with the drift that keeps it from oscillating about the inspiral.
std::optional<SpinningBody> drifting_body(const Passage& passage, double r) {
  const double step = 1e-4 * r;
  const std::optional<CircularOrbit> circle = circle_at(passage, r).orbit;
  const std::optional<CircularOrbit> inner = circle_at(passage, r - step).orbit;
  const std::optional<CircularOrbit> outer = circle_at(passage, r + step).orbit;
  if (!circle || !inner || !outer) return std::nullopt;
  const double torque = torque_on_circle(passage.torque, r, circle->omega);
  return launch(*circle, -passage.mass_ratio * torque * 2 * step /
                             (outer->angular_momentum - inner->angular_momentum));
}

/// Under P the drift starts a small helix, whose waves would not be small. The mean of the state
/// over a few of its turns has none.
SpinningBody averaged_over_helix(const Passage& passage, const SpinningBody& start) {
  const Motion motion = motion_of(passage);
  if (helix_pace(motion, start) == 0) return start;
  const double width = 10 * std::abs(passage.sigma) * start.observer[0];
  constexpr double reach = 5.5;
  const double middle = track_time({start});
  const auto is_far = [&](const WorldlineEvent& at) {
    return std::abs(track_time(at) - middle) > reach * width;
  };
  const Track track = joined(follow(motion, start, -survey_step, is_far),
                             follow(motion, start, survey_step, is_far));
  if (track.fate != Fate::Completed) return start;
  WorldlineEvent mean;
  constexpr int points = 60;
  const double spacing = reach / points;
  for (int k = -points; k <= points; ++k) {
    // The factor leaves a drift that is cubic in time as it is.
    const double x = k * spacing;
    add_scaled(mean, spacing * (1.5 - x * x) * smooth_step_slope(x), track.at(middle + x * width));
  }
  mean.body.position = start.position;
  return mean.body;
}

/// The inspiral's event at the circle's radius. Near the ISCO no drift is slow, so there it is
/// reached from further out.
std::optional<SpinningBody> first_body(const Passage& passage, double r, double calm_radius) {
  const std::optional<SpinningBody> drifting = drifting_body(passage, std::max(r, calm_radius));
  if (!drifting) return std::nullopt;
  // One mean leaves the square of the helix.
  const SpinningBody start = averaged_over_helix(
      passage, averaged_over_helix(passage, to_ingoing(passage.a, {*drifting}).body));
  if (r >= calm_radius) return start;
  const Track track = follow(motion_of(passage), start, survey_step / 2,
                             soon_after([&](const WorldlineEvent& at) { return radius(at) < r; }));
  const auto first = track.zero_of([&](const WorldlineEvent& at) { return radius(at) - r; });
  if (!first) return std::nullopt;
  SpinningBody body = first->body;
  body.position = {tortoise(passage.a, r), r, 0, ingoing_twist(passage.a, r)};
  return body;
}

}  // namespace

std::string find_inspiral(Passage& passage, const CircularOrbit& circle) {
  passage.r = circle.r;
  passage.x = circle.x;
  passage.energy = circle.energy;
  passage.angular_momentum = circle.angular_momentum;
  const Isco isco = find_isco(passage.dynamics, passage.a, passage.sigma);
  if (!isco.exists) {
    return std::string("an inspiral ends at the ISCO, but ") + no_isco_reason(passage.dynamics);
  }
  const double edge = isco.orbit.r;
  if (circle.r < edge * (1 - 1e-12)) {
    return "an inspiral starts on a stable circle, and the ISCO is at r = " + rounded_text(edge);
  }
  const double length =
      5 * (std::pow(circle.r, 4) - std::pow(edge, 4)) / (256 * passage.mass_ratio);
  if (length > longest_inspiral) {
    return "this inspiral lasts about " + rounded_text(length) + " M, and at most " +
           rounded_text(longest_inspiral) + " are followed; start closer, or raise the mass ratio";
  }

  // The transition to the plunge has a width in proportion to the mass ratio^(2/5).
  const double calm_radius = edge * (1 + 2 * std::pow(passage.mass_ratio, 0.4));
  if (std::string reason =
          tabulate_torque(passage.torque, isco.orbit, std::max(circle.r, calm_radius));
      !reason.empty()) {
    return reason;
  }
  const std::optional<SpinningBody> first = first_body(passage, circle.r, calm_radius);
  if (!first) return "the inspiral from further out does not reach this circle";
  const BodyState anchor = state_of(*first);
  passage.anchor.assign(anchor.begin(), anchor.end());
  std::string reason = survey_passage(passage);

  PassageSurvey& survey = passage.survey;
  const double end = std::fmin(survey.merger_time, survey.last_time);
  survey.phase_error = torque_error(passage.torque) * isco.orbit.omega * end;
  return reason;
}

}  // namespace gyroflux
