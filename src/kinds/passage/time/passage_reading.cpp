#include "passage_reading.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/waves/wave_comparison.hpp"
#include "joined_waves.hpp"

namespace gyroflux {
namespace {

// Shares of the tolerance: of the multipoles that are left out; and of the whole passage's scales,
// below which a term of a sum need not go.
constexpr double omitted_share = 0.1;
constexpr double faint_energy = 0.02;
constexpr double faint_psi4 = 0.5;
/// An m that is wanted by itself is given up as empty below this share of tolerance times scale.
constexpr double vanishing = 0.01;
/// Of the tolerance, for the pieces that are not refined.
constexpr double kept_error = 0.5;
constexpr int fewest_multipoles = 3;
/// Two fits of a table share its rounding, so their difference understates it. It did by up to 7 on
/// the seeds of tests/validation that set this factor.
constexpr double noise_factor = 12;

bool within(const Estimate& estimate, double tolerance, double floor) {
  return estimate.error * estimate.value <= tolerance * std::max(estimate.value, floor);
}

}  // namespace

void PassageReading::Level::add(double copies, const Level& other) {
  totals.add(copies, other.totals);
  psi4_peak = std::max(psi4_peak, other.psi4_peak);
  strain_peak = std::max(strain_peak, other.strain_peak);
  doubt.psi4 = std::max(doubt.psi4, other.doubt.psi4);
  doubt.strain = std::max(doubt.strain, other.doubt.strain);
  doubt.totals.add(copies, other.doubt.totals);
  doubt.gross_angular_momentum += copies * other.doubt.gross_angular_momentum;
}

PassageReading::PassageReading(const PassageProblem& problem, const TimeCase& task,
                               std::span<const RunRecord> runs)
    : passage_(problem.passage()),
      window_(problem.window()),
      task_(task),
      pieces_(finest_of_each_piece(runs)),
      compared_(
          std::ranges::all_of(pieces_, std::bind_front(&PassageProblem::is_measured, &problem))),
      of_path_(pieces_.size() > 1 ? problem.milestone_error() : 0) {
  const EncounterEnds ends(passage_, window_);
  const FinestRuns first = pieces_.front();
  const bool has_spectrum = first.fine->plan.grid.ny < 0;
  if (has_spectrum) of_spectrum_ = first.fine->scri.transient;
  for (const WaveMode& blank : blank_multipoles(pieces_, window_)) {
    const auto joined = [&](const RunRecord* FinestRuns::*run) {
      CompletedWave sum{blank, problem.past_of(blank, (first.*run)->plan)};
      add_part(sum.mode, 1, sum.past);
      for (const FinestRuns& piece : pieces_) {
        if (const WaveMode* own = find_twin((piece.*run)->scri.waves, blank))
          add_part(sum.mode, 1, *own);
      }
      if (!has_spectrum) return sum;
      const WaveMode* own = find_twin((first.*run)->scri.waves, blank);
      sum.beyond = own != nullptr ? Radiated{own->energy, own->angular_momentum} : Radiated();
      // Their distance counts twice, since at round-off the finer spectrum is no better.
      if (own != nullptr) add_part(sum.mode, 1, *own);
      if (const WaveMode* fine = find_twin(first.fine->scri.waves, blank))
        add_part(sum.mode, -1, *fine);
      return sum;
    };
    std::optional<CompletedWave> coarse;
    if (compared_) coarse = joined(&FinestRuns::coarse);
    add(measure_wave(joined(&FinestRuns::fine), coarse, window_, ends));
  }
  if (pieces_.size() > 1) drop_unresolved_levels();
  add_up(listed_levels());
}

// The errors of psi4 lie at different times, and those of the energy add up.
std::vector<int> PassageReading::pieces_at_fault(double tolerance) const {
  std::vector<WaveMode> sums;
  for (const Level& level : levels_) {
    for (const MeasuredWave& wave : level.waves) sums.push_back(wave.mode);
  }
  const Blame blame = blame_of(pieces_, sums, {window_.valid_from, window_.valid_until});
  const auto share_to_keep = [&](const Estimate& estimate, double floor) {
    if (within(estimate, tolerance, floor)) return std::numeric_limits<double>::infinity();
    return kept_error * tolerance * std::max(1.0, floor / estimate.value) / estimate.error;
  };
  const double of_psi4 = share_to_keep(emission_.psi4, psi4_floor()) * std::ranges::max(blame.psi4);
  double of_energy =
      std::reduce(blame.energy.begin(), blame.energy.end()) *
      (std::isnan(emission_.energy) ? 2 : share_to_keep(emission_.seen_energy, energy_floor()));
  std::vector<int> order(pieces_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int piece) { return blame.energy[piece]; });
  std::vector<int> at_fault;
  for (const int piece : order) {
    of_energy -= blame.energy[piece];
    if (of_energy < 0 || blame.psi4[piece] > of_psi4 ||
        (piece == 0 && of_spectrum_ > kept_error * tolerance && !task_.is_term))
      at_fault.push_back(piece);
  }
  return at_fault;
}

bool PassageReading::meets_as_term(double tolerance) const {
  return compared_ && task_.is_term && within(emission_.psi4, tolerance, psi4_floor()) &&
         (std::isnan(emission_.energy) || within(emission_.seen_energy, tolerance, energy_floor()));
}

bool PassageReading::vanishes(double tolerance) const {
  const Estimate& psi4 = emission_.psi4;
  return compared_ && error() > 0.1 &&
         psi4.value * (1 + psi4.error) <= vanishing * tolerance * passage_.survey.psi4_scale();
}

std::vector<WaveMode> PassageReading::waves() const {
  // An error of the path is one of psi4 in any multipole, at a frequency up to the highest.
  const double of_strain = unseen_error() * emission_.strain.value;
  const double of_news = 2 * std::sqrt(2 * of_strain * unseen_error() * emission_.psi4.value);
  std::vector<WaveMode> modes;
  for (const Level& level : levels_) {
    for (const auto& [mode, doubt] : level.waves) {
      modes.push_back(mode);
      if (compared_) {
        bound_peak(modes.back(), doubt.strain + of_strain, doubt.news + of_news,
                   {window_.valid_from, window_.valid_until});
      }
      if (is_mirrored()) modes.push_back(mirror_mode(modes.back()));
    }
  }
  return modes;
}

double PassageReading::psi4_floor() const {
  return task_.is_term ? faint_psi4 * passage_.survey.psi4_scale() : 0;
}

double PassageReading::energy_floor() const {
  return task_.is_term ? faint_energy * passage_.survey.energy_scale : 0;
}

void PassageReading::add(MeasuredWave wave) {
  const WaveMode& mode = wave.mode;
  const auto index = static_cast<std::size_t>(mode.l - lowest_l(task_.m));
  levels_.resize(std::max(levels_.size(), index + 1));
  levels_[index].add(
      is_mirrored() ? 2 : 1,
      {.waves = {},
       .totals = {mode.energy, mode.angular_momentum},
       .psi4_peak = highest(mode, mode.psi4, {window_.valid_from, window_.valid_until}),
       .strain_peak = mode.peak_amplitude,
       .doubt = wave.doubt});
  levels_[index].waves.push_back(std::move(wave));
}

// The energy falls with l, if even and odd l are taken together. The waves of a cut need not, and
// where the energy rises again it is what the grid has failed to take back of them.
void PassageReading::drop_unresolved_levels() {
  const auto last_two = [&](std::size_t count) {
    return levels_[count - 1].totals.energy + levels_[count - 2].totals.energy;
  };
  std::size_t best = levels_.size();
  for (std::size_t count = best; count >= fewest_multipoles + 2; --count) {
    if (last_two(count) < last_two(best)) best = count;
  }
  levels_.resize(best);
}

// Those that the energy needs, and then those that show in psi4 and are known well enough.
std::size_t PassageReading::listed_levels() const {
  Level all;
  for (const Level& level : levels_) all.add(1, level);
  const double peak = all.psi4_peak;
  const double tolerance = std::min(task_.solver.tolerance, window_.tolerance);
  double spare = omitted_share * tolerance * std::max(all.totals.energy, energy_floor());
  std::size_t count = levels_.size();
  while (count > fewest_multipoles && (spare -= levels_[count - 1].totals.energy) >= 0) --count;
  const auto shows = [&](std::size_t i) {
    return i < levels_.size() && levels_[i].psi4_peak > tolerance * std::max(peak, psi4_floor());
  };
  while (compared_ && count < levels_.size() && (shows(count) || shows(count + 1)) &&
         levels_[count].doubt.psi4 <= 0.5 * tolerance * peak &&
         levels_[count].doubt.totals.energy <= levels_[count].totals.energy) {
    ++count;
  }
  return count;
}

void PassageReading::add_up(std::size_t listed) {
  // The last two l stand in for those that the grid does not resolve. The energy of a fast body
  // falls only as exp(-2 l / E).
  const double beyond = std::fmax(0.5, 1.5 / std::expm1(4 / passage_.energy));
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    const Radiated& totals = levels_[i].totals;
    omitted_.add((i >= listed ? 1 : 0) + (i + 2 >= levels_.size() ? beyond : 0),
                 {totals.energy, std::abs(totals.angular_momentum)});
  }
  levels_.resize(listed);
  Level sum;
  for (const Level& level : levels_) sum.add(1, level);
  sum.doubt.totals.add(1, omitted_);
  const PassageSurvey& survey = passage_.survey;
  of_path_ += (task_.m + 1) * survey.phase_error + window_.seam_error +
              noise_factor * survey.noise / sum.psi4_peak;
  const auto estimate = [&](double value, double doubt) {
    return Estimate{value, compared_ ? doubt / value + unseen_error() : missing};
  };
  const bool has_totals = survey.fate != Fate::Breakdown;
  emission_ = {.energy = has_totals ? sum.totals.energy : missing,
               .angular_momentum = has_totals ? sum.totals.angular_momentum : missing,
               .valid_from = window_.valid_from,
               .valid_until = window_.valid_until,
               .seen_energy = estimate(sum.totals.energy, sum.doubt.totals.energy),
               .psi4 = estimate(sum.psi4_peak, sum.doubt.psi4),
               .strain = estimate(sum.strain_peak, sum.doubt.strain),
               .angular_momentum_doubt = has_totals && compared_
                                             ? sum.doubt.totals.angular_momentum +
                                                   unseen_error() * sum.doubt.gross_angular_momentum
                                             : missing};
}

}  // namespace gyroflux
