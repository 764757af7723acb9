#include "passage_source.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/interpolation.hpp"
#include "gyroflux/math/smooth_step.hpp"
#include "gyroflux/source/slice_weights.hpp"
#include "gyroflux/source/track_weights.hpp"

namespace gyroflux {

void for_each_field(TrackWeights& weights, auto&& field) {
  field("m", weights.m);
  field("tau", weights.tau);
  field("v", weights.v);
  field("phi", weights.phi);
  field("samples", weights.samples);
}

namespace {

// In rows below the horizon. In truth nothing comes out from there, but on a grid a body's near
// field does, wherever anything changes within a row or two.
constexpr double level_depth = 16;
constexpr double fade_depth = 13;
constexpr double fade_rows = 3;
// In M, for a track that ends outside the horizon.
constexpr double level_time = 0.3;
constexpr double fade_time = 1;

/// The window of a piece is differenced along with the path.
constexpr double events_per_width = 5;

double track_step(const Passage& passage, const PathPiece& piece, const RunPlan& plan) {
  double step = 0.06;
  double slowest_pace = std::pow(piece.start_radius, -1.5);
  if (!passage.anchor.empty())
    slowest_pace = std::max(slowest_pace, helix_pace(motion_of(passage), body_of(passage.anchor)));
  for (const std::optional<Cut>& cut : {piece.rise, piece.fall}) {
    if (cut) step = std::min(step, slowest_pace * cut->width / events_per_width);
  }
  return step * std::pow(plan.tolerance / 1e-4, 0.1) / std::pow(1.2, plan.refinement);
}

/// The window multiplies the stress-energy, before any derivative in time is integrated away. After
/// that it would depend on the slices, and pieces on different ones would not add up.
void apply_window(Track& track, const PathPiece& piece) {
  if (piece.rise) {
    const auto unused = std::ranges::lower_bound(track.times, piece.rise->begin()) -
                        track.times.begin() - 2 * std::ptrdiff_t{interpolation_points};
    track.events.erase(track.events.begin(),
                       track.events.begin() + std::max<std::ptrdiff_t>(unused, 0));
  }
  for (WorldlineEvent& event : track.events) {
    const double share = piece.window(track_time(event));
    event.body.momentum = scaled(share, event.body.momentum);
    for (Vector4& row : event.body.spin) row = scaled(share, row);
  }
}

TrackWeights weights_of_run(Passage passage, const PathPiece& piece, int m, const LeadIn& lead,
                            const RunPlan& plan, const Schedule& schedule) {
  const HyperboloidalSlicing slicing{passage.a, plan.grid.scri};
  const double end = schedule.time_at(schedule.last_step);
  if (!piece.milestone.empty()) passage.anchor = piece.milestone;
  Track track = passage_track(passage, track_step(passage, piece, plan),
                              soon_after([&](const WorldlineEvent& event) {
                                return piece.rise ? track_time(event) < piece.rise->begin()
                                                  : advanced_time(event) < lead.begin;
                              }),
                              soon_after([&](const WorldlineEvent& event) {
                                return slice_time(slicing, event) > end + 5 ||
                                       (piece.fall && track_time(event) > piece.fall->end());
                              }));
  apply_window(track, piece);
  if (plan.part == 1) std::ranges::transform(track.events, track.events.begin(), mirrored);
  return track_weights(passage.a, track, m, plan.grid.scri);
}

/// The source must not stop where the track does. Its clock slows to a halt before that, while it
/// sinks on at its last speed if it is inside the horizon, and then it fades.
struct Ending {
  double time = 0;
  double width = level_time;
  double speed = 0;  ///< dy/dtau
};

Ending ending_of(const TrackWeights& weights, const Grid& grid) {
  const double horizon = grid.y(grid.inner_rows);
  const std::size_t last = weights.tau.size() - std::min<std::size_t>(3, weights.tau.size());
  std::size_t level = 0;
  while (level < last && weights.samples[level].y > horizon - level_depth * grid.dy) ++level;
  if (weights.samples.back().y > horizon) return {weights.tau[level]};
  const double speed =
      slope_at(weights.tau, level).of([&](std::size_t i) { return weights.samples[i].y; });
  const double depth = (horizon - weights.samples[level].y) / grid.dy;
  const double rows = std::clamp(depth / 3.5, fade_rows / 2, fade_rows);
  return {weights.tau[level], rows * grid.dy / std::abs(speed), -std::abs(speed)};
}

}  // namespace

Source passage_source(MPI_Comm comm, const Passage& passage, const PathPiece& piece, int m,
                      const LeadIn& lead, const RunPlan& plan, const Schedule& schedule) {
  const Grid grid(plan.grid, passage.a);
  auto weights = from_first_rank<TrackWeights>(
      comm, [&] { return weights_of_run(passage, piece, m, lead, plan, schedule); });
  const Ending ending = piece.fall ? Ending{weights.tau.back()} : ending_of(weights, grid);
  auto moment_at = [weights = std::move(weights), ending, piece, lead, grid](double tau) {
    if (tau < weights.tau.front()) return SourceMoment();
    const double idle = smooth_excess(tau - ending.time, ending.width);
    auto [body, v] = weights.at(tau - idle);
    if (!piece.has_source(v - body.y * grid.scri / (grid.scri - body.y))) return SourceMoment();
    body.y += ending.speed * idle;
    const double depth = (grid.y(grid.inner_rows) - body.y) / grid.dy;
    const double presence = ending.speed < 0 ? (fade_depth - depth) / fade_rows
                                             : smooth_step_reach - (tau - ending.time) / fade_time;
    if ((!piece.rise && v < lead.begin) || presence < -smooth_step_reach) return SourceMoment();
    const double begun = piece.rise ? 1 : smooth_step((v - lead.centre) / lead.width);
    return SourceMoment{body, begun * smooth_step(presence)};
  };
  return travelling_source(
      passage.survey.leaves_equator ? MovingSource(grid, m) : MovingSource(grid), schedule,
      std::move(moment_at));
}

}  // namespace gyroflux
