#include <cmath>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

/// The observer of zero angular momentum, and its unit vectors along r, theta and phi.
Matrix4 local_frame(const KerrGeometry& geometry) {
  const Matrix4& g = geometry.metric;
  const Vector4& normal = geometry.inverse_metric[0];
  return {{scaled(-1 / std::sqrt(-normal[0]), normal),
           {0, 1 / std::sqrt(g[1][1]), 0, 0},
           {0, 0, 1 / std::sqrt(g[2][2]), 0},
           {0, 0, 0, 1 / std::sqrt(g[3][3])}}};
}

/// Sets r, theta and the velocity to those of the geodesic at periapsis.
std::string start_on_geodesic(Passage& passage) {
  const BoundSearch search = find_bound_orbit({.a = passage.a,
                                               .value = passage.p,
                                               .e = passage.e,
                                               .cos_inclination = passage.cos_inclination});
  if (!search.orbit) return search.reason;
  const SpinningBody body = BoundWorldline(*search.orbit).at_phase(0).body;
  passage.r = body.position[1];
  passage.theta = pi / 2;
  const KerrGeometry geometry(passage.a, passage.r, 0);
  const Vector4 seen = contract(local_frame(geometry), geometry.lower(body.momentum));
  passage.velocity = {0, -seen[2] / seen[0] + 0.0, -seen[3] / seen[0]};
  return "";
}

}  // namespace

SpinningBody body_in_local_frame(double a, double r, double latitude,
                                 const std::array<double, 3>& velocity,
                                 const std::array<double, 3>& spin) {
  const Matrix4 frame = local_frame(KerrGeometry(a, r, -std::sin(latitude)));
  const double speed = std::hypot(velocity[0], velocity[1], velocity[2]);
  const double gamma = 1 / std::sqrt((1 - speed) * (1 + speed));
  Vector4 u = scaled(gamma, frame[0]);
  for (int i = 0; i < 3; ++i) u = combine(1, u, gamma * velocity[i], frame[i + 1]);
  std::array<Vector4, 3> axes;
  for (int i = 0; i < 3; ++i) {
    axes[i] =
        combine(1, frame[i + 1], gamma * velocity[i] / (1 + gamma), combine(1, u, 1, frame[0]));
  }
  SpinningBody body{.position = {0, r, latitude, 0}, .momentum = u, .observer = u};
  for (int k = 0; k < 3; ++k) {
    const Vector4& first = axes[(k + 1) % 3];
    const Vector4& second = axes[(k + 2) % 3];
    for (int b = 0; b < 4; ++b) {
      body.spin[b] =
          combine(1, body.spin[b], spin[k], combine(first[b], second, -second[b], first));
    }
  }
  return body;
}

std::string find_free_path(Passage& passage) {
  if (!std::isnan(passage.p)) {
    if (std::string reason = start_on_geodesic(passage); !reason.empty()) return reason;
  }
  const double horizon = HyperboloidalSlicing{passage.a}.outer_horizon();
  if (!(passage.r > horizon)) {
    throw PathRefusal("r = " + rounded_text(passage.r) + " is not outside the horizon, at " +
                      rounded_text(horizon));
  }
  if (std::sin(passage.theta) < pole_distance) {
    throw PathRefusal("the path starts on a pole; keep sin(theta) above " +
                      rounded_text(pole_distance));
  }
  const std::vector<double>& v = passage.velocity;
  const std::vector<double> spin =
      passage.spin.empty() ? std::vector<double>{0, -passage.sigma, 0} : passage.spin;
  const SpinningBody start = body_in_local_frame(passage.a, passage.r, passage.theta - pi / 2,
                                                 {v[0], v[1], v[2]}, {spin[0], spin[1], spin[2]});
  const LocalBody local(passage.a, start);
  const Invariants constants = invariants(local, {start.momentum, {}, start.observer, {}});
  passage.energy = constants.energy;
  passage.angular_momentum = constants.angular_momentum;
  const BodyState anchor = state_of(to_ingoing(passage.a, {start}).body);
  passage.anchor.assign(anchor.begin(), anchor.end());
  if (!track_rate(motion_of(passage), body_of(anchor))) {
    return "the spin condition breaks down where the body starts";
  }

  PassageSurvey& survey = passage.survey;
  if (has_helix(passage.dynamics) && constants.spin > 0)
    survey.helix_frequency = 1 / constants.spin;
  survey.last_time = std::isnan(passage.duration) ? default_duration : passage.duration;
  std::string reason = survey_passage(passage);
  if (std::isnan(passage.duration) && survey.fate == Fate::Plunged) survey.last_time = missing;
  return reason;
}

}  // namespace gyroflux
