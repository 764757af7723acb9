#include "passage_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/discrete_operator.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/waves/wave_filter.hpp"
#include "joined_waves.hpp"
#include "passage_grid.hpp"
#include "passage_source.hpp"
#include "spectral_piece.hpp"

namespace gyroflux {
namespace {

constexpr int looks = 50;
constexpr double most_samples = 1e6;
/// Of the tolerance, for the errors of a table.
constexpr double path_share = 0.5;
/// So that the noise above the band is not aliased into it.
constexpr int oversampling = 2;

/// Between the time steps of two grids. The error of RK4 then falls 2.4-fold, so that their
/// difference bounds it.
constexpr double least_step_factor = 1.25;
/// The tail that a piece leaves falls as the third power of time or faster, and is followed this
/// much longer at each refinement.
constexpr double tail_factor = 1.4;
/// Of the tolerance. With more, each piece follows the body from the start of the path.
constexpr double milestone_share = 0.02;
/// Of the tolerance, for the waves of a helix that a spectrum leaves out.
constexpr double helix_share = 0.1;
/// Of the passage's scale. A term of a sum needs no spectrum that is more accurate than for this.
constexpr double faint_spectrum = 0.01;

/// Whether each cut lies after the lead-in, and is seen in the window. A helix never ends, and so
/// has no smooth spectrum.
bool holds_cuts(const Passage& passage, const WaveWindow& window) {
  const PathCuts& cuts = passage.survey.cuts;
  if (cuts.times.empty())
    return cuts.helix_waves <= helix_share * window.tolerance * passage.survey.psi4_scale();
  const LeadIn lead = lead_in(passage, window, 0);
  return (passage.course == Course::Encounter ||
          piece_of(cuts, 1).rise->begin() > lead.centre + smooth_step_reach * lead.width) &&
         cuts.times.back() < window.until;
}

}  // namespace

std::unique_ptr<const Problem> make_problem(const PassagePath& path, const Case& task) {
  return std::make_unique<PassageProblem>(path.passage, task);
}

PassageProblem::PassageProblem(const Passage& passage, const Case& task)
    : passage_(std::make_shared<Passage>(passage)),
      m_(task.m),
      is_term_(task.is_term),
      window_(wave_window(passage, task.m, task.solver.tolerance)),
      piece_{std::nullopt,         std::nullopt,         passage.survey.inner_radius,
             window_.outer_radius, window_.outer_radius, passage.survey.fastest} {
  // A snapshot is of the whole field, on one grid.
  if (!task.solver.grid && !task.has_snapshots && !window_.is_empty() &&
      holds_cuts(passage, window_))
    pieces_ = piece_count(passage.survey.cuts);
  if (pieces_ > 0) window_ = beamed_window(passage, task.m, task.solver.tolerance);
}

std::shared_ptr<const Problem> PassageProblem::whole() const {
  const auto own = std::make_shared<PassageProblem>(*this);
  own->window_ = wave_window(*passage_, m_, window_.tolerance);
  own->pieces_ = 0;
  return own;
}

Piece PassageProblem::piece(int index) const {
  PathPiece own = piece_of(passage_->survey.cuts, index);
  if (milestone_error() == 0) own.milestone.clear();
  Piece piece;
  for (const std::optional<Cut>& cut : {own.rise, own.fall})
    piece.cuts += cut ? fmt::format("[{} {}]", cut->time, cut->width) : "[]";
  if (index == 0 && passage_->course == Course::Encounter) {
    piece.spectral = std::make_shared<SpectralPiece>(
        passage_, m_, window_, own.fall,
        is_term_ ? faint_spectrum * passage_->survey.psi4_scale() : 0);
  } else {
    const auto evolved = std::make_shared<PassageProblem>(*this);
    evolved->piece_ = std::move(own);
    evolved->pieces_ = 0;
    piece.evolved = evolved;
  }
  return piece;
}

double PassageProblem::milestone_error() const {
  const PathCuts& cuts = passage_->survey.cuts;
  const double error = (m_ + 1) * std::max(cuts.milestone_error, machine_epsilon);
  return !cuts.milestones.empty() && error <= milestone_share * window_.tolerance ? error : 0;
}

Scales PassageProblem::scales() const { return passage_scales(*passage_, window_, m_, piece_); }

void PassageProblem::check(const Parameters& parameters) const {
  const PassageSurvey& survey = passage_->survey;
  const double tolerance = parameters.solver.tolerance;
  if (const double noise = survey.noise / survey.psi4_scale(); !(noise <= path_share * tolerance)) {
    throw InputError(fmt::format(
        "{}: the path is too coarsely sampled here, or has too few digits, for the tolerance {:g}; "
        "give more rows or digits{}",
        survey.roughest_place, tolerance,
        noise < 0.5 * path_share * loosest_tolerance
            ? fmt::format(", or a tolerance of {:.0e}", 2 * noise / path_share)
            : ""));
  }
  if (const double length = window_.until - window_.from; length > most_samples * window_.spacing) {
    throw InputError(fmt::format(
        "a waveform of {:.3g} M takes {:.3g} samples for m = {}, and at most {:g} are allowed",
        length, length / window_.spacing, m_, most_samples));
  }
}

double PassageProblem::tail_time(const RunPlan& plan) const {
  return lead_time(*passage_, piece_.start_radius, window_.tolerance) *
         std::pow(tail_factor, plan.refinement);
}

// What is left of the strain gives a psi4 in proportion to 1 / width^2.
double PassageProblem::taper_width(const RunPlan& plan) const {
  return std::max(tail_time(plan) / 12, 2.5 * window_.spacing);
}

double PassageProblem::quiet_time(const RunPlan& plan) const {
  if (!piece_.fall) return window_.until;
  const double tail = tail_time(plan);
  const double faded = std::max(piece_.fall->time + tail, piece_.fall->end() + tail / 2);
  return std::min(window_.until,
                  piece_.start_radius + faded + 2 * smooth_step_reach * taper_width(plan));
}

TimeSpan PassageProblem::span_of(const RunPlan& plan) const {
  const HyperboloidalSlicing slicing{passage_->a, plan.grid.scri};
  const LeadIn lead = lead_in(*passage_, window_, plan.refinement);
  const double r = piece_.rise ? piece_.start_radius : lead.begin_radius;
  const double first =
      slicing.retarded_time((piece_.rise ? piece_.rise->begin() + r : lead.begin) + slicing.lag(r));
  const double spacing = window_.spacing;
  return {spacing * std::floor(first / spacing),
          spacing * (std::ceil((quiet_time(plan) + window_.reach()) / spacing) + 1)};
}

std::int64_t PassageProblem::steps_per_sample(const RunPlan& plan) const {
  double step = stable_time_step(Grid(plan.grid, passage_->a), m_, 0);
  if (plan.coarser_step > 0) step = std::min(step, 1.0001 * plan.coarser_step / least_step_factor);
  return std::llround(std::ceil(window_.spacing / oversampling / step));
}

bool PassageProblem::is_measured(FinestRuns runs) const {
  if (runs.coarse == nullptr) return false;
  // Grids of release 1.1 may share a step.
  return runs.fine->plan.grid.ny < 0 ||
         std::pow(static_cast<double>(steps_per_sample(runs.fine->plan)) /
                      static_cast<double>(steps_per_sample(runs.coarse->plan)),
                  4) >= 2;
}

std::optional<double> PassageProblem::duration(const RunPlan& plan) const {
  const TimeSpan span = span_of(plan);
  return span.until - span.from;
}

Schedule PassageProblem::schedule(const RunPlan& plan, bool) const {
  const TimeSpan span = span_of(plan);
  const double spacing = window_.spacing / oversampling;
  const std::int64_t samples = std::llround((span.until - span.from) / spacing);
  Schedule schedule;
  schedule.steps_per_sample = steps_per_sample(plan);
  schedule.dt = spacing / static_cast<double>(schedule.steps_per_sample);
  schedule.start =
      span.from - HyperboloidalSlicing{passage_->a, plan.grid.scri}.retarded_time(schedule.dt / 2);
  schedule.ramp_width = lead_in(*passage_, window_, plan.refinement).width;
  schedule.last_step = samples * schedule.steps_per_sample;
  schedule.steps_per_look = (1 + samples / looks) * schedule.steps_per_sample;
  return schedule;
}

Source PassageProblem::source(MPI_Comm comm, const RunPlan& plan, const Schedule& schedule) const {
  return passage_source(comm, *passage_, piece_, m_, lead_in(*passage_, window_, plan.refinement),
                        plan, schedule);
}

WaveMode PassageProblem::past_of(const WaveMode& mode, const RunPlan& plan) const {
  // A spectrum holds the whole past.
  if (plan.grid.ny < 0) return MissingPast().sampled_as(mode);
  const bool is_mirrored = mode.m < 0;
  const auto [known, is_new] = pasts_.try_emplace({plan.refinement, plan.grid.scri, is_mirrored});
  if (is_new) {
    known->second =
        missing_past(*passage_, window_, m_, lead_in(*passage_, window_, plan.refinement),
                     plan.grid.scri, is_mirrored);
  }
  WaveMode past = known->second.sampled_as(mode);
  return is_mirrored ? mirror_mode(std::move(past)) : past;
}

SampleReader PassageProblem::reader(const RunPlan& plan, const Schedule& schedule,
                                    int multipoles) const {
  const int count = passage_->survey.leaves_equator
                        ? std::min(multipoles, source_harmonics(plan.grid))
                        : multipoles;
  return [=, m = m_, window = window_, start = span_of(plan).from, quiet = quiet_time(plan),
          width = taper_width(plan)](const Samples& samples, double age) {
    BoundaryWaves waves;
    const Signal& signal = samples.scri_mean;
    if (age < 1 || signal.samples() <= schedule.last_step / schedule.steps_per_sample) return waves;
    const double spacing = window.spacing;
    TimeSpan kept = kept_span(window);
    kept.from = std::max(kept.from, start);
    if (quiet < window.until) kept.until = spacing * std::ceil(quiet / spacing);
    for (int index = 0; index < count; ++index) {
      StepMeans means{start, spacing / oversampling, schedule.steps_per_sample, {}};
      for (int n = 0; n < signal.samples(); ++n) {
        means.values.push_back(signal.values[n * signal.width + index]);
      }
      WaveMode mode =
          filtered_mode(means, filter_band(window, m, index, plan.refinement), kept, oversampling);
      if (quiet < window.until) taper(mode, quiet, width);
      mode.l = lowest_l(m) + index;
      mode.m = m;
      waves.scri.waves.push_back(plan.part == 0 ? std::move(mode) : mirror_mode(std::move(mode)));
    }
    return waves;
  };
}

}  // namespace gyroflux
