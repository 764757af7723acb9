// From the runs of one m of a passage to its multipoles, its totals and their errors.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/results/passage_path.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/passage_problem.hpp"
#include "gyroflux/time_domain/time_result.hpp"
#include "gyroflux/waves/wave_comparison.hpp"

namespace gyroflux {
namespace {

// Shares of the tolerance: of one m, which leaves room for the rest of a sum; of the multipoles
// that are left out; and of the whole passage's scales, below which a term of a sum need not go.
constexpr double case_share = 0.75;
constexpr double omitted_share = 0.1;
constexpr double faint_energy = 0.02;
constexpr double faint_psi4 = 0.5;
/// An m that is wanted by itself is given up as empty below this share of tolerance times scale.
constexpr double vanishing = 0.01;
constexpr int fewest_multipoles = 3;
/// Two fits of a table share its rounding, so their difference understates it, by up to 7 in
/// tests/validation.
constexpr double noise_factor = 12;

/// The multipoles +m and -m of one l.
struct Level {
  std::vector<WaveMode> modes;
  double energy = 0;
  double angular_momentum = 0;
  double psi4_peak = 0;
  double strain_peak = 0;
  WaveDistance doubt;
};

/// What the finest runs of a case show.
class Reading {
 public:
  Reading(const Passage& passage, const WaveWindow& window, const TimeCase& task, FinestRuns runs)
      : passage_(passage), window_(window), task_(task), compared_(runs.coarse != nullptr) {
    for (const WaveMode& mode : runs.fine->scri.waves) add(mode, runs.coarse);
    add_up(listed_levels());
  }

  const Emission& emission() const { return emission_; }
  double error() const { return emission_.error(); }
  double omitted() const { return omitted_ / emission_.seen_energy.value; }
  bool meets(double tolerance) const { return compared_ && error() <= tolerance; }

  /// Whether a finer grid would change little, the error being mostly that of the path.
  bool is_held_by_path() const { return compared_ && error() < 1.2 * of_path_; }

  bool meets_as_term(double tolerance) const {
    return compared_ && task_.is_term && within(emission_.psi4, tolerance, psi4_floor()) &&
           (std::isnan(emission_.energy) ||
            within(emission_.seen_energy, tolerance, energy_floor()));
  }

  /// Whether this m is nothing but the grid's error, as m = 0 of a circle is.
  bool vanishes(double tolerance) const {
    const Estimate& psi4 = emission_.psi4;
    return compared_ && error() > 0.1 &&
           psi4.value * (1 + psi4.error) <= vanishing * tolerance * passage_.survey.psi4_scale();
  }

  std::vector<WaveMode> take_waves() {
    std::vector<WaveMode> waves;
    for (Level& level : levels_) std::ranges::move(level.modes, std::back_inserter(waves));
    return waves;
  }

 private:
  static bool within(const Estimate& estimate, double tolerance, double floor) {
    return estimate.error * estimate.value <= tolerance * std::max(estimate.value, floor);
  }
  double psi4_floor() const {
    return task_.is_term ? faint_psi4 * passage_.survey.psi4_scale() : 0;
  }
  double energy_floor() const {
    return task_.is_term ? faint_energy * passage_.survey.energy_scale : 0;
  }

  /// The energy that an encounter radiates outside the window. Far away the power falls as
  /// r^-4 to r^-5, which leaves about 0.3 of it times the time that the body takes over r.
  double energy_from_afar(const WaveMode& mode) const {
    if (passage_.course != Course::Encounter) return 0;
    const double r = window_.outer_radius;
    const double speed = std::sqrt(1 - (1 - 2 / r) / (passage_.energy * passage_.energy));
    const std::vector<Complex> news = mode.news();
    const double outgoing =
        passage_.survey.fate == Fate::Escaped ? std::norm(mode.at(news, window_.until)) : 0;
    return 0.3 * r / speed / (16 * pi) *
           ((1 + speed) * std::norm(mode.at(news, window_.from)) + (1 - speed) * outgoing);
  }

  void add(WaveMode mode, const RunRecord* coarse) {
    const TimeSpan valid{window_.valid_from, window_.valid_until};
    WaveDistance doubt;
    if (coarse != nullptr) {
      doubt =
          distance(mode, find_twin(coarse->scri.waves, mode), {window_.from, window_.until}, valid);
    }
    const double from_afar = energy_from_afar(mode);
    mode.energy += from_afar;
    const bool is_mirrored = !passage_.survey.leaves_equator && mode.m > 0;
    const double copies = is_mirrored ? 2 : 1;
    const auto index = static_cast<std::size_t>(mode.l - lowest_l(task_.m));
    levels_.resize(std::max(levels_.size(), index + 1));
    Level& level = levels_[index];
    level.energy += copies * mode.energy;
    level.angular_momentum += copies * mode.angular_momentum;
    level.psi4_peak = std::max(level.psi4_peak, highest(mode, mode.psi4, valid));
    level.strain_peak = std::max(level.strain_peak, mode.peak_amplitude);
    level.doubt.energy += copies * (doubt.energy + 0.8 * from_afar);
    level.doubt.psi4 = std::max(level.doubt.psi4, doubt.psi4 + interpolation_error(mode, valid));
    level.doubt.strain = std::max(level.doubt.strain, doubt.strain);
    level.modes.push_back(mode);
    if (is_mirrored) level.modes.push_back(mirror_mode(std::move(mode)));
  }

  /// Those that the energy needs, and then those that show in psi4 and are known well enough.
  std::size_t listed_levels() const {
    double energy = 0;
    double peak = 0;
    for (const Level& level : levels_) {
      energy += level.energy;
      peak = std::max(peak, level.psi4_peak);
    }
    const double tolerance = std::min(task_.solver.tolerance, window_.tolerance);
    double spare = omitted_share * tolerance * std::max(energy, energy_floor());
    std::size_t count = levels_.size();
    while (count > fewest_multipoles && (spare -= levels_[count - 1].energy) >= 0) --count;
    const auto shows = [&](std::size_t i) {
      return i < levels_.size() && levels_[i].psi4_peak > tolerance * std::max(peak, psi4_floor());
    };
    while (compared_ && count < levels_.size() && (shows(count) || shows(count + 1)) &&
           levels_[count].doubt.psi4 <= 0.5 * tolerance * peak &&
           levels_[count].doubt.energy <= levels_[count].energy) {
      ++count;
    }
    return count;
  }

  void add_up(std::size_t listed) {
    // The last two l stand in for those that the grid does not resolve.
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      omitted_ += levels_[i].energy * ((i >= listed ? 1 : 0) + (i + 2 >= levels_.size() ? 0.5 : 0));
    }
    levels_.resize(listed);
    Level sum;
    for (const Level& level : levels_) {
      sum.energy += level.energy;
      sum.angular_momentum += level.angular_momentum;
      sum.psi4_peak = std::max(sum.psi4_peak, level.psi4_peak);
      sum.strain_peak = std::max(sum.strain_peak, level.strain_peak);
      sum.doubt = {std::max(sum.doubt.psi4, level.doubt.psi4),
                   std::max(sum.doubt.strain, level.doubt.strain),
                   sum.doubt.energy + level.doubt.energy};
    }
    const PassageSurvey& survey = passage_.survey;
    of_path_ = (task_.m + 1) * survey.phase_error + window_.seam_error +
               noise_factor * survey.noise / sum.psi4_peak;
    const auto estimate = [&](double value, double doubt) {
      return Estimate{value, compared_ ? doubt / value + of_path_ : missing};
    };
    const bool has_totals = survey.fate != Fate::Breakdown;
    emission_ = {.energy = has_totals ? sum.energy : missing,
                 .angular_momentum = has_totals ? sum.angular_momentum : missing,
                 .valid_from = window_.valid_from,
                 .valid_until = window_.valid_until,
                 .seen_energy = estimate(sum.energy, sum.doubt.energy + omitted_),
                 .psi4 = estimate(sum.psi4_peak, sum.doubt.psi4),
                 .strain = estimate(sum.strain_peak, sum.doubt.strain)};
  }

  const Passage& passage_;
  const WaveWindow& window_;
  const TimeCase& task_;
  bool compared_;
  std::vector<Level> levels_;
  double omitted_ = 0;
  double of_path_ = 0;
  Emission emission_;
};

bool is_settled(const Reading& reading, double tolerance) {
  return reading.meets(tolerance) || reading.meets_as_term(tolerance) ||
         reading.vanishes(tolerance);
}

/// Whether the last two refinements have failed to halve the error.
bool has_stalled(const Passage& passage, const WaveWindow& window, const TimeCase& task,
                 std::span<const RunRecord> runs) {
  if (runs.size() < 4) return false;
  const FinestRuns before = finest_runs(runs.first(runs.size() - 2));
  return before.coarse != nullptr && Reading(passage, window, task, finest_runs(runs)).error() >
                                         Reading(passage, window, task, before).error() / 2;
}

/// What one grid can tell of itself.
std::string fixed_grid_fault(const Passage& passage, const WaveWindow& window,
                             const Reading& reading, const RunRecord& run) {
  const double peak = reading.emission().psi4.value;
  const bool rings_down =
      passage.survey.fate == Fate::Plunged && std::isnan(passage.survey.last_time);
  bool grows = !(peak < 1e5 * passage.survey.psi4_scale());
  for (const WaveMode& mode : run.scri.waves) {
    const double last = highest(mode, mode.psi4, {window.valid_until - 10, window.valid_until});
    grows = grows || (rings_down && last > two_digits * peak);
  }
  if (grows)
    return "the waves lack two correct digits: the field grows, so the grid needs a larger ny";
  return reading.omitted() > two_digits
             ? "the waves lack two correct digits: their highest multipoles need a larger ntheta"
             : "";
}

CaseResult without_window(const Passage& passage, const WaveWindow& window) {
  const PassageSurvey& survey = passage.survey;
  const char* cause =
      window.valid_from <= survey.first_time ? "the path ends too soon"
      : passage.course == Course::File
          ? "the table is not known well enough before its start, and is too short to switch the "
            "source on in"
          : "the path has too short a past to switch the source on in, as for a body that has just "
            "come out of the hole; start it further out, or take an encounter";
  const std::string end = window.misses_plunge
                              ? fmt::format("the merger is at {:.0f}", survey.merger_time)
                              : fmt::format("end at {:g}", window.valid_until);
  CaseResult result;
  result.status = Status::NotConverged;
  result.message = result.flux.shortfall =
      fmt::format("no waves are valid, since they would begin at u = {:g} and {}: {}{}{}",
                  window.valid_from, end, cause, survey.remark.empty() ? "" : "; ", survey.remark);
  return result;
}

}  // namespace

bool PassageProblem::wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const {
  if (!has_room_for(passage_, lead_in(passage_, window_, runs.back().plan.refinement + 1))) {
    return false;
  }
  const FinestRuns finest = finest_runs(runs);
  if (finest.coarse == nullptr) return true;
  const Reading reading(passage_, window_, task, finest);
  return !(is_settled(reading, case_share * task.solver.tolerance) || reading.is_held_by_path() ||
           has_stalled(passage_, window_, task, runs));
}

CaseResult PassageProblem::result(const TimeCase& task, std::span<const RunRecord> runs) const {
  const double tolerance = task.solver.tolerance;
  if (!radiates()) return without_window(passage_, window_);
  const FinestRuns finest = finest_runs(runs);
  Reading reading(passage_, window_, task, finest);
  CaseResult result;
  result.emission = reading.emission();
  result.flux.error = reading.error();
  std::string& shortfall = result.flux.shortfall;
  if (task.solver.grid) {
    shortfall = fixed_grid_fault(passage_, window_, reading, *finest.fine);
    result.message = coarse_grid_caution(task);
  } else if (!is_settled(reading, tolerance) && reading.is_held_by_path()) {
    shortfall = fmt::format(
        "tolerance {:g} not met: the path is not known well enough{}", tolerance,
        passage_.course == Course::File
            ? "; give more rows or digits, above all near " + passage_.survey.roughest_place
            : "");
  } else if (!is_settled(reading, tolerance)) {
    const bool has_room =
        has_room_for(passage_, lead_in(passage_, window_, runs.back().plan.refinement + 1));
    shortfall = fmt::format(
        "tolerance {:g} not met: {}", tolerance,
        has_room ? why_ladder_ended(task, runs, has_stalled(passage_, window_, task, runs))
                 : "the path's past is too short for the longer lead-in of a finer grid");
  } else if (!reading.meets(tolerance)) {
    result.message = task.is_term ? faint_term
                                  : "this m is too faint to matter at the tolerance, and its "
                                    "values are only upper bounds";
  }
  result.status = shortfall.empty() ? Status::Ok : Status::NotConverged;
  if (!shortfall.empty()) result.message = shortfall;
  const std::string remark = remark_on(passage_, window_.valid_from);
  result.message += result.message.empty() || remark.empty() ? remark : "; " + remark;
  result.waves = reading.take_waves();
  return result;
}

}  // namespace gyroflux
