#include "gyroflux/paths/radiation_reaction.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/orbit/isco.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

constexpr int torque_nodes = 24;
constexpr double flux_tolerance = 1e-10;
/// The table reaches this many times as far out as the start, for the lead-in.
constexpr double table_reach = 3;
// The mass ratios that a table's loss of angular momentum is taken to show.
constexpr double lightest_body = 1e-7;
constexpr double heaviest_body = 0.3;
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

/// Returns why a flux is missing, or nothing.
std::string tabulate(const CircularOrbit& isco, InspiralTorque& torque) {
  torque.coefficients.assign(torque_nodes, 0);
  for (int node = 0; node < torque_nodes; ++node) {
    const double angle = pi * (node + 0.5) / torque_nodes;
    const double r =
        std::pow(std::lerp(1 / std::sqrt(torque.outer_radius), 1 / std::sqrt(torque.inner_radius),
                           (1 + std::cos(angle)) / 2),
                 -2);
    const OrbitSearch search = find_orbit({isco.dynamics, isco.a, isco.sigma, Locator::Radius, r});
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

/// That of a circle outside the ISCO. Inside, it levels off and then fades.
double torque_anywhere(const InspiralTorque& table, double a, double r, double omega) {
  const double gap = gap_below(table.isco, a);
  const double level =
      table.inner_radius + smooth_excess(r - table.inner_radius, levelling_width * gap);
  return torque_factor(table, level) * newtonian_torque(r, omega) *
         smooth_step(((r - table.isco) / gap + fade_depth) / fade_width);
}

}  // namespace

std::string tabulate_torque(InspiralTorque& torque, const CircularOrbit& isco,
                            double start_radius) {
  torque = {
      isco.r, isco.r - table_depth * gap_below(isco.r, isco.a), table_reach * start_radius, {}};
  if (tabulate(isco, torque).empty()) return "";
  torque.inner_radius = isco.r;
  return tabulate(isco, torque);
}

double torque_on_circle(const InspiralTorque& torque, double r, double omega) {
  return torque_factor(torque, r) * newtonian_torque(r, omega);
}

double torque_error(const InspiralTorque& torque) {
  return flux_tolerance + std::abs(torque.coefficients[torque_nodes - 1]) +
         std::abs(torque.coefficients[torque_nodes - 2]);
}

std::optional<InspiralTorque> torque_that_takes(double loss, const Passage& passage,
                                                const WorldlineEvent& event) {
  const SpinningBody& body = event.body;
  const double r = radius(event);
  const double omega = event.velocity[3];
  const double rough_ratio = loss / newtonian_torque(r, omega);
  if (!(rough_ratio > lightest_body && rough_ratio < heaviest_body)) return std::nullopt;
  const LocalBody local(passage.a, body, Chart::Ingoing);
  const Matrix4 upward = aligned_spin(1, r, local.geometry.lower(body.observer));
  // Circles have Omega > 0, so a body that goes the other way is looked at from below.
  const double sense = std::copysign(1.0, omega);
  const double sigma = std::copysign(passage.sigma, body.spin[1][3] * upward[1][3]);
  const Isco isco = find_isco(passage.dynamics, sense * passage.a, sense * sigma + 0.0);
  InspiralTorque torque;
  if (!isco.exists || !tabulate_torque(torque, isco.orbit, std::max(r, 2 * isco.orbit.r)).empty()) {
    return std::nullopt;
  }
  const double mass_ratio = loss / torque_anywhere(torque, passage.a, r, omega);
  for (double& coefficient : torque.coefficients) coefficient *= mass_ratio;
  return mass_ratio < heaviest_body ? std::optional(torque) : std::nullopt;
}

// A boost of the whole body along phi keeps its masses and its spin condition. On a circle it takes
// energy and angular momentum in the ratio Omega, as the waves do.
void add_radiation_reaction(const Passage& passage, const LocalBody& local, SpinningBody& rate) {
  const SpinningBody& body = local.body;
  const KerrGeometry& geometry = local.geometry;
  const double r = body.position[1];
  // A table's coefficients include its mass ratio.
  const double torque = (passage.course == Course::Inspiral ? passage.mass_ratio : 1) *
                        torque_anywhere(passage.torque, passage.a, r, rate.position[3]);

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

}  // namespace gyroflux
