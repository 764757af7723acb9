#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"
#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

constexpr int torque_nodes = 24;
constexpr double flux_tolerance = 1e-10;
constexpr double longest_inspiral = 1e6;
// As shares of the way from the ISCO to the horizon.
constexpr double table_depth = 0.1;
constexpr double levelling_width = 0.03;
constexpr double fade_depth = 0.75;
constexpr double fade_width = 1.0 / 6;

double gap_below(double isco, double a) { return isco - HyperboloidalSlicing{a}.outer_horizon(); }

double newtonian_torque(double r, double omega) { return 6.4 * std::pow(r * omega, 4) * omega; }

/// From -1 at the outer radius to 1 at the inner one.
double table_place(const InspiralTorque& torque, double r) {
  const double far = 1 / std::sqrt(torque.outer_radius);
  return std::max(-1.0,
                  2 * (1 / std::sqrt(r) - far) / (1 / std::sqrt(torque.inner_radius) - far) - 1);
}

double torque_factor(const InspiralTorque& torque, double r) {
  const double place = table_place(torque, r);
  double sum = 0;
  double polynomial = 1;
  double before = place;
  for (const double coefficient : torque.coefficients) {
    sum += coefficient * polynomial;
    before = std::exchange(polynomial, 2 * place * polynomial - before);
  }
  return sum;
}

OrbitSearch circle_at(const Passage& passage, double r) {
  return find_orbit({passage.dynamics, passage.a, passage.sigma, Locator::Radius, r});
}

/// Returns why a flux is missing, or nothing.
std::string tabulate(const Passage& passage, InspiralTorque& torque) {
  torque.coefficients.assign(torque_nodes, 0);
  for (int node = 0; node < torque_nodes; ++node) {
    const double angle = pi * (node + 0.5) / torque_nodes;
    const double r =
        std::pow(std::lerp(1 / std::sqrt(torque.outer_radius), 1 / std::sqrt(torque.inner_radius),
                           (1 + std::cos(angle)) / 2),
                 -2);
    const OrbitSearch search = circle_at(passage, r);
    const ModeFlux flux = search.orbit ? total_flux(*search.orbit, flux_tolerance) : ModeFlux{};
    if (!(flux.error < 100 * flux_tolerance)) {
      return "the inspiral needs the flux at r = " + rounded_text(r) + ", but " +
             (search.orbit ? flux.shortfall : search.reason);
    }
    const double omega = search.orbit.value().omega;
    const double factor = (flux.infinity + flux.horizon) / omega / newtonian_torque(r, omega);
    for (int k = 0; k < torque_nodes; ++k) {
      torque.coefficients[k] += (k == 0 ? 1.0 : 2.0) / torque_nodes * factor * std::cos(k * angle);
    }
  }
  return "";
}

/// On the circle at r, with the drift that keeps it from oscillating about the inspiral.
std::optional<SpinningBody> drifting_body(const Passage& passage, double r) {
  const double step = 1e-4 * r;
  const std::optional<CircularOrbit> circle = circle_at(passage, r).orbit;
  const std::optional<CircularOrbit> inner = circle_at(passage, r - step).orbit;
  const std::optional<CircularOrbit> outer = circle_at(passage, r + step).orbit;
  if (!circle || !inner || !outer) return std::nullopt;
  const double torque = torque_factor(passage.torque, r) * newtonian_torque(r, circle->omega);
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

// A boost of the whole body along phi keeps its masses and its spin condition. On a circle it takes
// energy and angular momentum in the ratio Omega, as the waves do.
void add_radiation_reaction(const Passage& passage, const LocalBody& local, SpinningBody& rate) {
  const InspiralTorque& table = passage.torque;
  const SpinningBody& body = local.body;
  const KerrGeometry& geometry = local.geometry;
  const double r = body.position[1];
  const double gap = gap_below(table.isco, passage.a);
  const double level =
      table.inner_radius + smooth_excess(r - table.inner_radius, levelling_width * gap);
  const double torque = passage.mass_ratio * torque_factor(table, level) *
                        newtonian_torque(r, rate.position[3]) *
                        smooth_step(((r - table.isco) / gap + fade_depth) / fade_width);

  const Vector4 p = geometry.lower(body.momentum);
  const Vector4& around = geometry.metric[3];
  Matrix4 boost;
  for (int a = 0; a < 4; ++a) boost[a] = combine(body.momentum[a], around, a == 3 ? -1 : 0, p);
  SpinningBody change{.momentum = contract(boost, body.momentum),
                      .observer = contract(boost, body.observer)};
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) {
      change.spin[a][b] = contract(boost[b], body.spin[a]) - contract(boost[a], body.spin[b]);
    }
  }
  const double gain = contract(around, change.momentum) +
                      contract(geometry.metric_gradient[1][3], change.spin[1]) / 2;
  WorldlineEvent sum{rate};
  add_scaled(sum, -torque / gain, {change});
  rate = sum.body;
}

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
  InspiralTorque& torque = passage.torque;
  torque = {edge,
            edge - table_depth * gap_below(edge, passage.a),
            3 * std::max(circle.r, calm_radius),
            {}};
  if (!tabulate(passage, torque).empty()) {
    torque.inner_radius = edge;
    if (std::string reason = tabulate(passage, torque); !reason.empty()) return reason;
  }
  const std::optional<SpinningBody> first = first_body(passage, circle.r, calm_radius);
  if (!first) return "the inspiral from further out does not reach this circle";
  const BodyState anchor = state_of(*first);
  passage.anchor.assign(anchor.begin(), anchor.end());
  std::string reason = survey_passage(passage);

  PassageSurvey& survey = passage.survey;
  const double end = std::fmin(survey.merger_time, survey.last_time);
  const double flux_error = flux_tolerance + std::abs(torque.coefficients[torque_nodes - 1]) +
                            std::abs(torque.coefficients[torque_nodes - 2]);
  survey.phase_error = flux_error * isco.orbit.omega * end;
  return reason;
}

}  // namespace gyroflux
