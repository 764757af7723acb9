#include "spectral_piece.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "encounter_ends.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/paths/encounter_transform.hpp"
#include "gyroflux/waves/wave_comparison.hpp"
#include "joined_waves.hpp"

namespace gyroflux {
namespace {

// Each refinement has other frequencies, a shorter step along the path and a tighter accuracy, so
// that comparing two measures them all.
constexpr double first_accuracy = 0.25;  // of the tolerance
constexpr double accuracy_factor = 15;
/// Of the accuracy. Two runs can agree by chance, if the first is far better than it had to be.
constexpr double least_doubt = 2;
constexpr double best_accuracy = 1e-11;
constexpr double duration_factor = 1.13;

/// Those of a flyby end where they have become negligible.
constexpr int most_multipoles = 60;

// For estimates alone. Both are read off a dozen encounters with E up to 3.
constexpr double work_per_leg = 1.55e7;
constexpr double typical_work_per_sample = 600;

struct Stopped {};

double accuracy_of(const RunPlan& plan) {
  return std::max(best_accuracy,
                  first_accuracy * plan.tolerance / std::pow(accuracy_factor, plan.refinement));
}

/// The weights are interpolated to the twelfth order. Far out, those of a high m cancel by many
/// digits.
double track_step(const RunPlan& plan, int m) {
  return 0.06 * std::pow(accuracy_of(plan) / 1e-4, 1.0 / 12) / (1 + 0.1 * std::min(m, 10));
}

}  // namespace

// A cut sends out waves in every l, so a capture takes only a few more than its energy should need.
int SpectralPiece::multipoles_of(const RunPlan& plan) const {
  if (!fall_) return most_multipoles;
  const double needed = 9 + 1.1 * window_.beamed_l + 1.5 * std::log10(1e-4 / plan.tolerance);
  return std::min(most_multipoles, static_cast<int>(needed) + 2 * plan.refinement);
}

// The integral at each frequency lasts a fixed number of periods of the wave that keeps pace with
// the body, and must resolve the other, which is faster by the square of the Doppler factor.
double SpectralPiece::expected_point_steps(const RunPlan& plan) const {
  const double speed = std::sqrt(1 - std::pow(passage_->energy, -2));
  const double legs = (fall_ ? 1 : 2) * (1 + speed) / (1 - speed);
  const double digits = -std::log10(accuracy_of(plan));
  return work_per_leg * (legs + (fall_ ? 2 : 1)) * digits / (m_ + 8) +
         typical_work_per_sample * (window_.until - window_.from) / window_.spacing;
}

std::optional<RunRecord> SpectralPiece::solve(const RunPlan& plan,
                                              const std::function<bool(double)>& should_stop) const
    try {
  EncounterTransform transform(*passage_, m_, fall_, track_step(plan, m_));
  const int multipoles = multipoles_of(plan);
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

  RunRecord record{.plan = plan, .point_steps = transform.point_steps(), .scri = {}, .horizon = {}};
  std::vector<WaveMode>& modes = record.scri.waves;
  const EncounterEnds ends(*passage_, window_);
  for (const Radiated& beyond : ends.beyond_window(spectrum, m_)) {
    modes.push_back({.l = lowest_l(m_) + static_cast<int>(modes.size()),
                     .m = m_,
                     .first_time = kept.from,
                     .spacing = window_.spacing,
                     .energy = beyond.energy,
                     .angular_momentum = beyond.angular_momentum});
  }
  if (std::ssize(modes) == multipoles)
    record.scri.unmeasured = std::numeric_limits<double>::infinity();
  const auto work_per_sample =
      static_cast<std::int64_t>(spectrum.panels.size() * (modes.size() + 12));
  for (std::size_t i = 0; modes.front().time(i) <= kept.until; ++i) {
    if (i % 1024 == 0 && should_stop(static_cast<double>(record.point_steps))) return std::nullopt;
    const double u = modes.front().time(i);
    const std::vector<Complex> psi4 = waves_at(spectrum, &SpectralPanel::psi4, u);
    const std::vector<Complex> strain = waves_at(spectrum, &SpectralPanel::strain, u);
    for (std::size_t l = 0; l < modes.size(); ++l) {
      modes[l].psi4.push_back(psi4[l]);
      modes[l].strain.push_back(strain[l]);
    }
    record.point_steps += work_per_sample;
  }
  double peak = 0;
  for (WaveMode& mode : modes) {
    peak = std::max(peak, highest(mode, mode.psi4, kept));
    const Complex mean = ends.mean_limit(mode.l, m_);
    for (Complex& strain : mode.strain) strain += mean;
  }
  record.scri.transient = least_doubt * goal.accuracy * std::max(1.0, least_psi4_ / peak);
  return record;
} catch (const Stopped&) {
  return std::nullopt;
}

}  // namespace gyroflux
