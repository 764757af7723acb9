#include "passage_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/spacetime/hyperboloidal.hpp"

namespace gyroflux {
namespace {

// Guesses for a tolerance of 1e-4. They set only the cost: where they are right, a case
// takes two grids.
constexpr double rows_inside_body = 32;
constexpr double rows_outside_body = 21;  // times r^0.2
/// With fewer, the source meets the undamped rows next to scri, and the hole rings with it.
constexpr double rows_outside_start = 35;
/// In r, where a captured body is switched on, times the root of the highest frequency. The ingoing
/// waves that the hole reflects are weighed by (omega r)^4 there.
constexpr double cell_at_capture = 0.54;
constexpr double rows_for_any_wave = 28;
constexpr double rows_per_frequency = 20;
constexpr double horizon_cell = 0.075;
constexpr double cell_per_sinking = 0.52;
constexpr double columns_for_any_wave = 17;
constexpr double columns_for_capture = 15.5;
constexpr double columns_before_plunge = 13;
constexpr double columns_per_m = 1.6;
constexpr double columns_per_beamed_l = 1;
/// A cut close to the hole sends out shorter waves than the plunge does.
constexpr double demand_of_fast_capture = 1.5;
constexpr double columns_off_equator = 12;

/// A body that comes this near the horizon costs less with rows inside it.
constexpr double near_horizon = 2;
/// The source fades within 27 rows, and reaches 18 more.
constexpr int rows_inside_horizon = 45;

struct PassageScales : Scales {
  double highest_frequency = 0;
  double sinking_speed = 0;               ///< -dr/dT on the horizon, if the body crosses it
  double columns = columns_for_any_wave;  ///< without those for its m
  double outer_cell = std::numeric_limits<double>::infinity();  ///< in r
  double demand = 1;
};

/// The widest cell in r at the horizon.
double widest_cell(const PassageScales& scales, double demand) {
  const HyperboloidalSlicing hole{scales.a};
  // With a wider one a mode grows inside.
  const double stable = 0.036 * (hole.outer_horizon() - hole.inner_horizon()) *
                        std::min(1.0, std::sqrt(3 / (1 + std::abs(scales.a) * scales.m)));
  // A body must cross rows fast enough for the noise of it to lie above the waves.
  const double quiet = scales.sinking_speed > 0
                           ? cell_per_sinking * scales.sinking_speed / scales.highest_frequency
                           : horizon_cell;
  return std::min(stable, std::min(horizon_cell, quiet) / demand);
}

GridSpec passage_grid(const PassageScales& scales, double tolerance, double scri) {
  const double demand = scales.demand * std::pow(1e-4 / tolerance, 1.0 / automatic_order);
  const double span = scri + HyperboloidalSlicing{scales.a}.outer_horizon();
  const auto share_outside = [&](double r) { return span / (r + scri); };
  const int inside = scales.inner_rows;
  const double rows = std::max({
      inside > 0 ? span / widest_cell(scales, demand)
                 : rows_inside_body / (1 - share_outside(scales.inner_radius)),
      rows_outside_body * std::max(demand, 0.9) * std::pow(scales.outer_radius, 0.2) *
          std::max(1.0, std::pow((scales.m + 2) / 6.0, 0.7)) / share_outside(scales.outer_radius),
      rows_outside_start * std::max(1.0, std::sqrt(demand)) / share_outside(scales.start_radius),
      (rows_for_any_wave + rows_per_frequency * scales.highest_frequency * (1 + scri / 6)) * demand,
      demand * span / (scales.outer_cell * std::pow(share_outside(scales.outer_radius), 2)),
  });
  const double columns = scales.columns + columns_per_m * scales.m;
  return {inside + whole_rows(rows), whole_tiles(std::max(scales.m + 14.0, columns * demand)),
          automatic_order, scri, inside};
}

Scales scales_with(const Passage& passage, const WaveWindow& window, int m, const PathPiece& piece,
                   int inner_rows) {
  const PassageSurvey& survey = passage.survey;
  Scales scales{.a = passage.a,
                .m = m,
                .inner_radius = piece.inner_radius,
                .outer_radius = piece.outer_radius,
                .moves = true,
                .start_radius = std::max(piece.start_radius,
                                         piece.rise ? 0 : lead_in(passage, window, 0).begin_radius),
                .inner_rows = inner_rows,
                .smallest_scri = 0.25};
  PassageScales own{scales, window.highest_frequency, piece.fall ? 0 : survey.sinking_speed};
  if (piece.fall && survey.helix_frequency == 0)
    own.highest_frequency = std::min(own.highest_frequency, 2.5 * (m + 4) * piece.fastest);
  if (survey.leaves_equator) own.columns += columns_off_equator;
  if (piece.fall && passage.course == Course::Inspiral) own.columns = columns_before_plunge;
  if (piece.rise && passage.course == Course::Encounter) {
    own.columns = columns_for_capture + columns_per_beamed_l * window.beamed_l;
    own.outer_cell = cell_at_capture / std::sqrt(own.highest_frequency);
    if (passage.energy >= fast_energy) own.demand = demand_of_fast_capture;
  }
  scales.own_grid = std::bind_front(passage_grid, own);
  return scales;
}

}  // namespace

Scales passage_scales(const Passage& passage, const WaveWindow& window, int m,
                      const PathPiece& piece) {
  const double height = piece.inner_radius - HyperboloidalSlicing{passage.a}.outer_horizon();
  Scales usual =
      scales_with(passage, window, m, piece, height < near_horizon ? rows_inside_horizon : 0);
  if (!piece.fall || usual.inner_rows == 0) return usual;
  Scales outside = scales_with(passage, window, m, piece, 0);
  const auto cost = [](const Scales& own) {
    return point_steps_per_time(own, grid_for(own, 1e-4));
  };
  return cost(outside) < cost(usual) ? outside : usual;
}

}  // namespace gyroflux
