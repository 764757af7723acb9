#include "gyroflux/paths/tabulated.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/paths/radiation_reaction.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/paths/table_fit.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

/// A force below this share of the hole's pull counts as none.
constexpr double negligible_force = 1e-5;
/// With a rougher seam than this, free motion says nothing of the table's past.
constexpr double roughest_seam = 0.3;
constexpr double mass_tolerance = 0.1;

[[noreturn]] void refuse(const WorldlineTable& table, std::size_t row, const std::string& fault) {
  throw PathRefusal(table.place(row) + ": " + fault);
}

/// In ingoing coordinates, and with phi unwrapped. Close to the horizon the map to them magnifies
/// the rounding of r, so the rows end there.
std::vector<WorldlineEvent> ingoing_rows(const Passage& passage, const WorldlineTable& table) {
  const HyperboloidalSlicing hole{passage.a};
  const double nearest = std::lerp(hole.outer_horizon(), hole.inner_horizon(), -0.01);
  std::vector<WorldlineEvent> rows;
  double phi = table.rows.front().position[3];
  const auto phi_of = [](const SpinningBody& body) { return body.position[3]; };
  const auto [lowest, highest] = std::ranges::minmax(table.rows, {}, phi_of);
  const bool may_be_wrapped = phi_of(highest) - phi_of(lowest) < 2 * pi + 1e-3;
  for (SpinningBody body : table.rows) {
    if (body.position[1] < nearest) break;
    const std::size_t row = rows.size();
    if (!(std::abs(body.position[2]) < std::acos(pole_distance))) {
      refuse(table, row,
             "the path passes through a pole, or theta is not in radians; keep "
             "theta between " +
                 rounded_text(pole_distance) + " and pi less that");
    }
    if (!table.has_spin && passage.sigma != 0 && body.position[2] != 0) {
      refuse(table, row,
             "sigma gives an aligned spin, which needs theta = pi/2; off the equator, "
             "give the spin in the table");
    }
    const double turns = may_be_wrapped ? std::round((body.position[3] - phi) / (2 * pi)) : 0;
    body.position[3] -= 2 * pi * turns;
    phi = body.position[3];
    rows.push_back(to_ingoing(passage.a, {body}));
    if (row > 0 && !(track_time(rows[row]) > track_time(rows[row - 1]))) {
      refuse(table, row, "the body comes to this row faster than light");
    }
  }
  if (rows.size() < fewest_table_rows) {
    refuse(table, std::min(rows.size(), table.rows.size() - 1),
           "the path is too coarsely sampled: it needs " + std::to_string(fewest_table_rows) +
               " rows outside the horizon, and has " + std::to_string(rows.size()));
  }
  return rows;
}

/// How far the path is from the equations of motion: the missing force over the hole's pull, and
/// the error of the velocity over the orbital speed.
double unbalance(const Passage& passage, double time) {
  const WorldlineEvent event = tabulated_event(passage, time);
  const std::optional<SpinningBody> rate = track_rate({passage.dynamics, passage.a}, event.body);
  if (!rate) return 1;
  const double step = 2e-4 / pace(event.body.position, event.velocity,
                                  4 * helix_pace(motion_of(passage), event.body));
  const Vector4 change = combine(0.5 / step, tabulated_event(passage, time + step).body.momentum,
                                 -0.5 / step, tabulated_event(passage, time - step).body.momentum);
  const double r = radius(event);
  const auto size = [r](const Vector4& w) { return std::hypot(w[1], r * w[2], r * w[3]); };
  return size(combine(1, change, -1, rate->momentum)) * r * r +
         size(combine(1, event.velocity, -1, rate->position)) * std::sqrt(r);
}

/// Over which the table gives way to free motion, at the end that `rows[end]` is.
double join_width(const std::vector<WorldlineEvent>& rows, std::size_t end) {
  const double span = track_time(rows.back()) - track_time(rows.front());
  const double own_pace = pace_between(rows[end == 0 ? 1 : end - 1], rows[end], 0);
  return std::min({0.5 / own_pace, 10.0, span / (5 * smooth_step_reach)});
}

void check_speed(const Passage& passage, const std::vector<WorldlineEvent>& rows,
                 const WorldlineTable& table) {
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const SpinningBody body = tabulated_event(passage, track_time(rows[row])).body;
    if (!std::isfinite(body.observer[0])) {
      refuse(table, row, "the body is faster than light here, or the rows are too far apart");
    }
    const KerrGeometry geometry(passage.a, body.position[1], -std::sin(body.position[2]),
                                Chart::Ingoing);
    if (!(geometry.dot(body.momentum, body.momentum) < 0)) {
      refuse(table, row, "the momentum is faster than light; its indices must be up");
    }
    const double mass = -geometry.dot(body.momentum, body.observer);
    const double rest_mass = std::sqrt(-geometry.dot(body.momentum, body.momentum));
    if (mass < 0) refuse(table, row, "the momentum points into the past; its indices must be up");
    if (row == 0 && std::min(std::abs(mass - 1), std::abs(rest_mass - 1)) > mass_tolerance) {
      refuse(table, row,
             "the momentum has the mass " + rounded_text(rest_mass) +
                 "; give p and the spin per unit of the body's mass");
    }
  }
}

Invariants constants_at(const Passage& passage, double time) {
  const SpinningBody body = tabulated_event(passage, time).body;
  return invariants(LocalBody(passage.a, body, Chart::Ingoing),
                    {body.observer, {}, body.observer, {}});
}

/// A table that spirals in is continued as an inspiral, if that fits its start far better than
/// free motion does.
void drive_if_inspiralling(Passage& passage, double join, double width) {
  const WorldlineEvent event = tabulated_event(passage, join);
  const double free_jolt = seam_jolt(passage, join, -width);
  if (!(free_jolt > negligible_force && std::abs(event.body.position[2]) < negligible_force))
    return;
  // Differences over a twentieth and a tenth of the width leave an error of its fourth power.
  const auto loss_over = [&](double step) {
    return (constants_at(passage, join - step).angular_momentum -
            constants_at(passage, join + step).angular_momentum) /
           (2 * step);
  };
  const double loss = (4 * loss_over(width / 20) - loss_over(width / 10)) / 3;
  const std::optional<InspiralTorque> torque = torque_that_takes(loss, passage, event);
  if (!torque) return;
  passage.torque = *torque;
  if (!(seam_jolt(passage, join, -width) < free_jolt / 3)) passage.torque = {};
}

/// Says so if the path is further from the equations of motion than its noise explains.
std::string unbalance_remark(const Passage& passage, const std::vector<WorldlineEvent>& rows,
                             const WorldlineTable& table, double first_join) {
  double worst = 0;
  std::size_t worst_row = 0;
  const std::size_t stride = 1 + rows.size() / 5000;
  for (std::size_t row = 0; row < rows.size(); row += stride) {
    const double time = std::clamp(track_time(rows[row]), first_join, passage.table.last_join);
    const double off = unbalance(passage, time);
    if (off <= worst) continue;
    worst = off;
    worst_row = row;
  }
  if (worst < negligible_force + 2 * passage.survey.noise / passage.survey.psi4_scale()) return "";
  const bool lacks_observer = holds_for(passage.dynamics, &SpinCondition::free_observer) &&
                              !holds_for(passage.dynamics, &SpinCondition::observer_is_velocity) &&
                              !table.has_spin && passage.sigma != 0;
  return "the path does not obey the equations of motion of " +
         std::string(name(passage.dynamics)) + (lacks_observer ? " with V = p" : "") + ": near " +
         table.place(worst_row) + " it is off by " + rounded_text(worst) +
         " of the hole's pull, and the waves of whatever does that are missing";
}

}  // namespace

std::string find_tabulated_path(Passage& passage, const WorldlineTable& table) {
  const double a = passage.a;
  const std::vector<WorldlineEvent> rows = ingoing_rows(passage, table);
  TabulatedPath& path = passage.table;
  PassageSurvey& survey = passage.survey;
  path.first_width = join_width(rows, 0);
  path.last_width = join_width(rows, rows.size() - 1);
  const double first_join = track_time(rows.front()) + smooth_step_reach * path.first_width;
  path.last_join = track_time(rows.back()) - smooth_step_reach * path.last_width;
  const auto share = [&](double time) {
    return smooth_step(std::min((time - first_join) / path.first_width + 1,
                                (path.last_join - time) / path.last_width + 1));
  };
  const double helix = helix_pace(motion_of(passage), rows.front().body);
  const TableFit fit = fit_table(a, rows, table, helix, share);
  path.spline = fit.spline;
  check_speed(passage, rows, table);
  survey.noise = fit.noise;
  survey.roughest_place = table.place(fit.roughest_row);

  const WorldlineEvent last = tabulated_event(passage, path.last_join);
  if (!track_rate(motion_of(passage), last.body)) {
    return "the spin condition breaks down near the end of the table";
  }
  const Invariants constants = constants_at(passage, first_join);
  passage.energy = constants.energy;
  passage.angular_momentum = constants.angular_momentum;
  if (table.has_spin) passage.sigma = constants.spin;
  if (has_helix(passage.dynamics) && constants.spin > 0)
    survey.helix_frequency = 1 / constants.spin;
  drive_if_inspiralling(passage, first_join, path.first_width);

  survey.first_time = std::ceil(retarded_time(a, rows.front()));
  survey.last_time = std::floor(retarded_time(a, rows.back()));
  const auto seam = [&](double join, double width) {
    return Seam{retarded_time(a, tabulated_event(passage, join - smooth_step_reach * width)),
                seam_jolt(passage, join, width)};
  };
  survey.last_seam = seam(path.last_join, path.last_width);
  if (const Seam start = seam(first_join, -path.first_width); start.jolt < roughest_seam) {
    path.first_join = first_join;
    survey.first_seam = start;
  }
  std::string reason = survey_passage(passage);
  const std::string remark = unbalance_remark(passage, rows, table, first_join);
  survey.remark += survey.remark.empty() || remark.empty() ? remark : "; " + remark;
  // A table that ends on its way through the light ring is taken on to the ringdown.
  if (radius(rows.back()) < 1.5 * HyperboloidalSlicing{a}.outer_horizon() &&
      survey.merger_time < survey.last_time + 50) {
    survey.fate = Fate::Plunged;
    survey.last_time = missing;
    survey.last_seam = {};
  }
  return reason;
}

}  // namespace gyroflux
