#include <algorithm>
#include <cmath>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/scattering.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/paths/window.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

constexpr int matching_passes = 20;

/// With V = v, moving inward on the geodesic of these constants.
SpinningBody falling_body(const Passage& passage, double r, double energy,
                          double angular_momentum) {
  const KerrGeometry geometry(passage.a, r, 0);
  Vector4 lowered = {-energy, 0, 0, angular_momentum};
  lowered[1] =
      -std::sqrt(-(1 + contract(geometry.raise(lowered), lowered)) * geometry.metric[1][1]);
  const Vector4 v = geometry.raise(lowered);
  SpinningBody body{{0, r, 0, 0}, v, aligned_spin(passage.sigma, r, lowered), v};
  // The hidden momentum S^ab F_b lets the body follow its mean path, with no helix around it.
  if (holds_for(passage.dynamics, &SpinCondition::observer_is_velocity)) {
    const Vector4 force = geometry.lower(LocalBody(passage.a, body).force(v));
    body.momentum = combine(1, v, 1, contract(body.spin, force));
  }
  return body;
}

/// With the passage's constants, which the spin has a share in.
SpinningBody incoming_body(const Passage& passage, double r) {
  double energy = passage.energy;
  double angular_momentum = passage.angular_momentum - passage.sigma * energy;
  SpinningBody body;
  for (int pass = 0; pass < matching_passes; ++pass) {
    body = falling_body(passage, r, energy, angular_momentum);
    const Invariants found =
        invariants(LocalBody(passage.a, body), {body.observer, {}, body.observer, {}});
    energy += passage.energy - found.energy;
    angular_momentum += passage.angular_momentum - found.angular_momentum;
  }
  return to_ingoing(passage.a, {body}).body;
}

}  // namespace

std::string find_encounter(Passage& passage) {
  const Motion motion = motion_of(passage);
  // Under OKS, V remembers where it was equal to p. Under P, steps are short at any distance.
  const double scale = std::pow(passage.angular_momentum - passage.sigma * passage.energy, 2);
  const double far =
      has_helix(passage.dynamics) ? std::max(200.0, 8 * scale) : std::max(1e4, 100 * scale);
  const SpinningBody start = incoming_body(passage, far);
  const auto turns = [](const WorldlineEvent& event) { return event.velocity[1] > 0; };
  if (const double helix = helix_pace(motion, start); helix > 0) {
    const Track mean_path = follow({Dynamics::T, passage.a}, start, survey_step, turns);
    std::string reason = too_many_steps(mean_path, helix, survey_step / 2);
    if (!reason.empty()) return reason;
  }
  const Track track = follow(motion, start, survey_step / 2, turns);
  if (track.events.empty()) return "the spin condition breaks down far from the hole";
  if (track.fate == Fate::TooStiff) {
    return "the path takes too many steps, since under P a step is about |sigma| long";
  }

  passage.survey.inner_radius = radius(track.events.back());
  const double origin = encounter_radius(passage, 2, encounter_origin_tolerance);
  const auto beyond = [&](const WorldlineEvent& event) { return radius(event) - origin; };
  const Track around = origin < far ? track
                                    : joined(follow(motion, start, -survey_step / 2,
                                                    [&](const WorldlineEvent& event) {
                                                      return beyond(event) > 0.5 * origin;
                                                    }),
                                             track);
  const std::optional<WorldlineEvent> first = around.zero_of(beyond);
  if (!first) return "the path takes too many steps, or breaks down far from the hole";
  SpinningBody anchor = first->body;
  anchor.position[0] = 2 * tortoise(passage.a, anchor.position[1]);
  anchor.position[3] = ingoing_twist(passage.a, anchor.position[1]);
  const BodyState state = state_of(anchor);
  passage.anchor.assign(state.begin(), state.end());
  std::string reason = survey_passage(passage);
  if (reason.empty() && passage.survey.fate == Fate::Escaped) measure_scattering(passage, start);
  return reason;
}

}  // namespace gyroflux
