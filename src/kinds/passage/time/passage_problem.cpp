#include "passage_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/request/input_error.hpp"
#include "gyroflux/waves/wave_filter.hpp"
#include "passage_grid.hpp"
#include "passage_source.hpp"

namespace gyroflux {
namespace {

constexpr int looks = 50;
constexpr double most_samples = 1e6;
/// Of the tolerance, for the errors of a table.
constexpr double path_share = 0.5;
/// So that the noise above the band is not aliased into it.
constexpr int oversampling = 2;

}  // namespace

std::unique_ptr<const Problem> make_problem(const PassagePath& path, const Case& task) {
  return std::make_unique<PassageProblem>(path.passage, task.m, task.solver.tolerance);
}

Scales PassageProblem::scales() const { return passage_scales(passage_, window_, m_); }

void PassageProblem::check(const Parameters& parameters) const {
  const PassageSurvey& survey = passage_.survey;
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

TimeSpan PassageProblem::span_of(const RunPlan& plan) const {
  const HyperboloidalSlicing slicing{passage_.a, plan.grid.scri};
  const LeadIn lead = lead_in(passage_, window_, plan.refinement);
  const double first = slicing.retarded_time(lead.begin + slicing.lag(lead.begin_radius));
  const double spacing = window_.spacing;
  return {spacing * std::floor(first / spacing),
          spacing * (std::ceil((window_.until + window_.reach()) / spacing) + 1)};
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
  schedule.steps_per_sample = std::llround(std::ceil(spacing / time_step(scales(), plan.grid)));
  schedule.dt = spacing / static_cast<double>(schedule.steps_per_sample);
  schedule.start =
      span.from - HyperboloidalSlicing{passage_.a, plan.grid.scri}.retarded_time(schedule.dt / 2);
  schedule.ramp_width = lead_in(passage_, window_, plan.refinement).width;
  schedule.last_step = samples * schedule.steps_per_sample;
  schedule.steps_per_look = (1 + samples / looks) * schedule.steps_per_sample;
  return schedule;
}

Source PassageProblem::source(MPI_Comm comm, const RunPlan& plan, const Schedule& schedule) const {
  return passage_source(comm, passage_, m_, lead_in(passage_, window_, plan.refinement), plan,
                        schedule);
}

CompletedWave PassageProblem::completed(const WaveMode& mode, const RunPlan& plan) const {
  const bool is_mirrored = mode.m < 0;
  const auto [known, is_new] = pasts_.try_emplace({plan.refinement, plan.grid.scri, is_mirrored});
  if (is_new) {
    known->second = missing_past(passage_, window_, m_, lead_in(passage_, window_, plan.refinement),
                                 plan.grid.scri, is_mirrored);
  }
  WaveMode past = known->second.sampled_as(mode);
  if (is_mirrored) past = mirror_mode(std::move(past));
  return {superposed(mode, 1, past), std::move(past)};
}

SampleReader PassageProblem::reader(const RunPlan& plan, const Schedule& schedule,
                                    int multipoles) const {
  const int count = passage_.survey.leaves_equator
                        ? std::min(multipoles, source_harmonics(plan.grid))
                        : multipoles;
  return [=, m = m_, window = window_, start = span_of(plan).from](const Samples& samples,
                                                                   double age) {
    BoundaryWaves waves;
    const Signal& signal = samples.scri_mean;
    if (age < 1 || signal.samples() <= schedule.last_step / schedule.steps_per_sample) return waves;
    const double spacing = window.spacing;
    const TimeSpan kept{spacing * (std::floor(window.from / spacing) - WaveWindow::margin),
                        spacing * (std::ceil(window.until / spacing) + WaveWindow::margin)};
    for (int index = 0; index < count; ++index) {
      StepMeans means{start, spacing / oversampling, schedule.steps_per_sample, {}};
      for (int n = 0; n < signal.samples(); ++n) {
        means.values.push_back(signal.values[n * signal.width + index]);
      }
      const int l = lowest_l(m) + index;
      // Each refinement has a wider band, so comparing two measures what the filter takes.
      const double band = window.band * std::max(1.0, (l + 1.0) / (lowest_l(m) + 4)) *
                          std::pow(1.1, plan.refinement);
      WaveMode mode = filtered_mode(means, band, kept, oversampling);
      mode.l = l;
      mode.m = m;
      waves.scri.waves.push_back(plan.part == 0 ? std::move(mode) : mirror_mode(std::move(mode)));
    }
    return waves;
  };
}

}  // namespace gyroflux
