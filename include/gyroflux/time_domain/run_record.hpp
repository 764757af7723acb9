#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gyroflux/kinds/passage/passage_path.hpp"
#include "gyroflux/math/numbers.hpp"
#include "gyroflux/request/grid_spec.hpp"

namespace gyroflux {

/// One evolution that a case wants.
struct RunPlan {
  GridSpec grid;
  double tolerance = 0;  ///< what the grid and the duration were chosen for
  double duration = 0;   ///< the final time if the user gave one, otherwise a limit
  int spin_node = -1;    ///< a neighbour in sigma, for the derivative; -1 for the orbit itself
  int refinement = 0;    ///< how many grids came before this one
  int part = 0;          ///< of a problem that takes several runs on each grid
  bool may_fit = false;  ///< it may end as soon as a fit tells what it would settle to
  int piece = -1;        ///< of a case in pieces
  int round = 0;         ///< of that case's runs, the first two of which need no judgement between
  double coarser_step = 0;  ///< the time step of the grid before this one
};

/// Each grid of a whole path is a round.
inline int round_of(const RunPlan& plan) { return plan.piece < 0 ? plan.refinement : plan.round; }

/// That of a piece that is found from its spectrum.
inline constexpr GridSpec no_grid{-1, -1, -1, missing};

/// The waves that leave through one end of the grid, scaled so that |flux| = norm(amplitudes)^2.
struct Channel {
  /// By l, spherical at scri and spheroidal on the horizon, and within each l by harmonic.
  std::vector<Complex> amplitudes;
  double transient = 0;  ///< bounds the separation from what the amplitudes will settle to
  /// How much an error in each harmonic counts. Empty if there is only one.
  std::vector<double> weights{};
  /// Bounds the flux in harmonics that the run cannot measure.
  double unmeasured = 0;
  /// In place of all the above, for waves that never settle: l by l, and then those of -m.
  std::vector<WaveMode> waves{};

  std::size_t harmonics() const { return weights.empty() ? 1 : weights.size(); }
};

/// Checkpoints rely on this order.
enum class RunEnd : int { Finished, Growing, NotFinite };

struct RunRecord {
  RunPlan plan;
  RunEnd end = RunEnd::Finished;
  double final_time = 0;
  std::int64_t point_steps = 0;
  Channel scri;
  Channel horizon;
  bool is_fitted = false;  ///< the amplitudes are those of such a fit
  double seconds = 0;      ///< of a piece
};

void for_each_field(RunPlan& plan, auto&& field) {
  field("ny", plan.grid.ny);
  field("ntheta", plan.grid.ntheta);
  field("order", plan.grid.order);
  field("scri", plan.grid.scri);
  field("tolerance", plan.tolerance);
  field("duration", plan.duration);
  field("spin_node", plan.spin_node);
  field("inner_rows", plan.grid.inner_rows);
  field("refinement", plan.refinement);
  field("part", plan.part);
  field("may_fit", plan.may_fit);
  field("piece", plan.piece);
  field("round", plan.round);
  field("coarser_step", plan.coarser_step);
}

void for_each_field(Channel& channel, auto&& field) {
  field("amplitudes", channel.amplitudes);
  field("transient", channel.transient);
  field("weights", channel.weights);
  field("unmeasured", channel.unmeasured);
  field("waves", channel.waves);
}

void for_each_field(RunRecord& run, auto&& field) {
  field("plan", run.plan);
  field("end", run.end);
  field("final_time", run.final_time);
  field("point_steps", run.point_steps);
  field("scri", run.scri);
  field("horizon", run.horizon);
  field("is_fitted", run.is_fitted);
  field("seconds", run.seconds);
}

double power(const Channel& channel);

/// The distance to other amplitudes, as far as it bears on the flux. Harmonics do not interfere, so
/// an error in a faint one counts for little.
double separation(const Channel& channel, std::span<const Complex> other);

/// The relative error of a flux that its transient may cause.
double transient_error(const Channel& channel);

/// The relative error of a flux whose amplitudes have the norm `size` and the error `uncertainty`.
double flux_error(double uncertainty, double size);

/// Whether amplitude errors this large keep the flux at infinity within `tolerance`, and the
/// horizon flux within it when measured against the larger of the two.
bool within_tolerance(const RunRecord& run, double scri_uncertainty, double horizon_uncertainty,
                      double tolerance);

}  // namespace gyroflux
