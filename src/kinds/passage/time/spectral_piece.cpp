#include "spectral_piece.hpp"

#include <algorithm>
#include <cmath>

#include "encounter_ends.hpp"
#include "gyroflux/paths/encounter_transform.hpp"
#include "joined_waves.hpp"

namespace gyroflux {
namespace {

// Each refinement has other frequencies, a shorter step along the path and a tighter accuracy, so
// that comparing two measures them all.
constexpr double first_accuracy = 0.1;  // of the tolerance
constexpr double accuracy_factor = 20;
constexpr double best_accuracy = 1e-11;
constexpr double duration_factor = 1.13;
constexpr double first_step = 0.06;
constexpr double step_factor = 1.25;

/// A grid has no more. A flyby needs no grid, and a fast one beams its waves.
constexpr int multipoles_of_capture = 24;
constexpr int multipoles_of_flyby = 60;

struct Stopped {};

double accuracy_of(const RunPlan& plan) {
  return std::max(best_accuracy,
                  first_accuracy * plan.tolerance / std::pow(accuracy_factor, plan.refinement));
}

}  // namespace

double SpectralPiece::expected_point_steps(const RunPlan& plan) const {
  return 1e7 * -std::log10(accuracy_of(plan)) / 5;
}

std::optional<RunRecord> SpectralPiece::solve(
    const RunPlan& plan, const std::function<bool(double)>& should_stop) const try {
  EncounterTransform transform(*passage_, m_, fall_,
                               first_step / std::pow(step_factor, plan.refinement));
  const int multipoles = fall_ ? multipoles_of_capture : multipoles_of_flyby;
  const TimeSpan kept = kept_span(window_);
  SpectrumGoal goal = transform.goal();
  goal.duration *= std::pow(duration_factor, plan.refinement);
  goal.reach = std::max(goal.centre - kept.from, kept.until - goal.centre);
  goal.highest_frequency = 4 * filter_band(window_, m_, multipoles, plan.refinement);
  goal.accuracy = accuracy_of(plan);
  goal.least_psi4 = least_psi4_;
  const WaveSpectrum spectrum = sample_spectrum(
      [&](double omega, double negligible) {
        if (should_stop(static_cast<double>(transform.point_steps()))) throw Stopped();
        return transform.at(omega, negligible, multipoles);
      },
      goal);

  const auto samples = static_cast<std::size_t>((kept.until - kept.from) / window_.spacing) + 1;
  RunRecord record{.plan = plan, .point_steps = transform.point_steps(), .scri = {}, .horizon = {}};
  record.scri.waves = synthesised(spectrum, m_, kept.from, window_.spacing, samples);
  const EncounterEnds ends(*passage_, window_);
  for (WaveMode& mode : record.scri.waves) {
    const Complex mean = ends.sum_of_limits(mode.l, m_) / 2.0;
    for (Complex& strain : mode.strain) strain += mean;
    record.point_steps += static_cast<std::int64_t>(samples * spectrum.panels.size());
  }
  if (std::getenv("DBG")) fprintf(stderr, "spectral %d: panels %zu, l %zu, work %.2g, omega %.2g..\n", plan.refinement, spectrum.panels.size(), record.scri.waves.size(), 1.0*record.point_steps, spectrum.panels.back().high);
  return record;
} catch (const Stopped&) {
  return std::nullopt;
}

}  // namespace gyroflux
