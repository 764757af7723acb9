#include "gyroflux/paths/tabulated.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/paths/survey.hpp"
#include "gyroflux/paths/table_fit.hpp"
#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

/// A force below this share of the hole's pull counts as none.
constexpr double negligible_force = 1e-5;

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
    body.position[3] -= 2 * pi * std::round((body.position[3] - phi) / (2 * pi));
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
  const std::optional<SpinningBody> rate = track_rate(motion_of(passage), event.body);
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

/// Over which the table gives way to free motion, at the end that `row` is.
double join_width(const Passage& passage, const WorldlineEvent& row) {
  const std::vector<double>& knots = passage.table.spline.knots;
  const WorldlineEvent event = tabulated_event(passage, track_time(row));
  return std::min({0.5 / pace(event.body.position, event.velocity, 0), 10.0,
                   (knots.back() - knots.front()) / (5 * smooth_step_reach)});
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
  }
}

}  // namespace

std::string find_tabulated_path(Passage& passage, const WorldlineTable& table) {
  const double a = passage.a;
  const std::vector<WorldlineEvent> rows = ingoing_rows(passage, table);
  const TableFit fit = fit_table(a, rows, table, helix_pace(motion_of(passage), rows.front().body));
  TabulatedPath& path = passage.table;
  PassageSurvey& survey = passage.survey;
  path.spline = fit.spline;
  check_speed(passage, rows, table);
  survey.noise = fit.noise;
  survey.roughest_place = table.place(fit.roughest_row);

  path.first_width = join_width(passage, rows.front());
  path.last_width = join_width(passage, rows.back());
  const double first_join = track_time(rows.front()) + smooth_step_reach * path.first_width;
  path.last_join = track_time(rows.back()) - smooth_step_reach * path.last_width;
  double worst = 0;
  std::size_t worst_row = 0;
  const std::size_t stride = 1 + rows.size() / 5000;
  for (std::size_t row = 0; row < rows.size(); row += stride) {
    const double off =
        unbalance(passage, std::clamp(track_time(rows[row]), first_join, path.last_join));
    if (off <= worst) continue;
    worst = off;
    worst_row = row;
  }
  const bool is_free = worst < negligible_force;
  if (is_free) {
    path.first_join = first_join;
  } else {
    survey.ends_abruptly = true;
    survey.remark = "the path does not obey the equations of motion of " +
                    std::string(name(passage.dynamics)) + ": near " + table.place(worst_row) +
                    " it is off by " + rounded_text(worst) +
                    " of the hole's pull, and the waves of whatever does that are missing";
  }

  const WorldlineEvent first = tabulated_event(passage, first_join);
  const WorldlineEvent last = tabulated_event(passage, path.last_join);
  if (!track_rate(motion_of(passage), last.body)) {
    return "the spin condition breaks down near the end of the table";
  }
  const Invariants constants = invariants(LocalBody(a, first.body, Chart::Ingoing),
                                          {first.body.observer, {}, first.body.observer, {}});
  passage.energy = constants.energy;
  passage.angular_momentum = constants.angular_momentum;
  if (table.has_spin) passage.sigma = constants.spin;
  if (passage.dynamics == Dynamics::P && constants.spin > 0)
    survey.helix_frequency = 1 / constants.spin;

  survey.first_time = std::ceil(retarded_time(a, rows.front()));
  const double own_end =
      is_free ? track_time(rows.back()) : path.last_join - smooth_step_reach * path.last_width;
  survey.last_time = std::floor(retarded_time(a, tabulated_event(passage, own_end)));
  std::string reason = survey_passage(passage);
  // A table that ends on its way through the light ring is taken on to the ringdown.
  if (radius(rows.back()) < 1.5 * HyperboloidalSlicing{a}.outer_horizon() &&
      survey.merger_time < survey.last_time + 50) {
    survey.fate = Fate::Plunged;
    survey.last_time = missing;
    survey.ends_abruptly = false;
  }
  return reason;
}

}  // namespace gyroflux
