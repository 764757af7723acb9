// When the runs of one m of a passage are enough, and what its row then says.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "gyroflux/kinds/passage/passage_path.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "gyroflux/time_domain/time_result.hpp"
#include "gyroflux/waves/wave_comparison.hpp"
#include "passage_reading.hpp"

namespace gyroflux {
namespace {

/// Of the tolerance, for one m. It leaves room for the rest of a sum.
constexpr double case_share = 0.75;

bool is_settled(const PassageReading& reading, double tolerance) {
  return reading.meets(tolerance) || reading.meets_as_term(tolerance) ||
         reading.vanishes(tolerance);
}

/// Whether the last two rounds have failed to halve the error.
bool has_stalled(const PassageProblem& problem, const TimeCase& task,
                 std::span<const RunRecord> runs, const PassageReading& now) {
  const int round = round_of(runs.back().plan) - 2;
  const auto before = runs.first(static_cast<std::size_t>(std::ranges::count_if(
      runs, [&](const RunRecord& run) { return round_of(run.plan) <= round; })));
  const auto is_measured = std::bind_front(&PassageProblem::is_measured, &problem);
  return std::ranges::all_of(finest_of_each_piece(before), is_measured) &&
         now.error() > PassageReading(problem, task, before).error() / 2;
}

/// What one grid can tell of itself.
Verdict fixed_grid_verdict(const Passage& passage, const WaveWindow& window,
                           const PassageReading& reading, const RunRecord& run,
                           const TimeCase& task) {
  const double peak = reading.emission().psi4.value;
  const bool rings_down =
      passage.survey.fate == Fate::Plunged && std::isnan(passage.survey.last_time);
  bool grows = !(peak < 1e5 * passage.survey.psi4_scale());
  for (const WaveMode& mode : run.scri.waves) {
    const double last = highest(mode, mode.psi4, {window.valid_until - 10, window.valid_until});
    grows = grows || (rings_down && last > two_digits * peak);
  }
  const std::string lack = "the waves lack two correct digits: ";
  if (grows) return {Status::NotConverged, lack + "the field grows, so the grid needs a larger ny"};
  if (reading.omitted() > two_digits)
    return {Status::NotConverged, lack + "their highest multipoles need a larger ntheta"};
  return {Status::Ok, coarse_grid_caution(task)};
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
  result.judge({Status::NotConverged,
                fmt::format("no waves are valid, since they would begin at u = {:g} and {}: {}{}{}",
                            window.valid_from, end, cause, survey.remark.empty() ? "" : "; ",
                            survey.remark)});
  return result;
}

}  // namespace

bool PassageProblem::may_lead_in_longer(std::span<const RunRecord> runs) const {
  const auto done =
      std::ranges::count_if(runs, [](const RunRecord& run) { return run.plan.piece <= 0; });
  return runs.front().plan.grid.ny < 0 ||
         has_room_for(*passage_, lead_in(*passage_, window_, static_cast<int>(done)));
}

bool PassageProblem::wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const {
  return !pieces_to_refine(task, runs).empty();
}

std::vector<int> PassageProblem::pieces_to_refine(const TimeCase& task,
                                                  std::span<const RunRecord> runs) const {
  std::vector<int> wanted;
  const std::vector<FinestRuns> pieces = finest_of_each_piece(runs);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    if (!is_measured(pieces[piece])) wanted.push_back(static_cast<int>(piece));
  }
  if (wanted.empty()) {
    const PassageReading reading(*this, task, runs);
    const double tolerance = case_share * task.solver.tolerance;
    if (is_settled(reading, tolerance) || reading.is_held_by_path() ||
        has_stalled(*this, task, runs, reading))
      return {};
    wanted = pieces.size() > 1 ? reading.pieces_at_fault(tolerance) : std::vector{0};
  }
  if (!may_lead_in_longer(runs)) std::erase(wanted, 0);
  return wanted;
}

CaseResult PassageProblem::result(const TimeCase& task, std::span<const RunRecord> runs) const {
  const double tolerance = task.solver.tolerance;
  if (!radiates()) return without_window(*passage_, window_);
  const PassageReading reading(*this, task, runs);
  CaseResult result;
  result.emission = reading.emission();
  result.flux().error = reading.error();
  result.status = Status::Ok;
  const auto fall_short = [&](const std::string& cause) {
    result.judge(
        {Status::NotConverged, fmt::format("tolerance {:g} not met: {}", tolerance, cause)});
  };
  if (task.solver.grid) {
    result.judge(fixed_grid_verdict(*passage_, window_, reading, *finest_runs(runs).fine, task));
  } else if (!is_settled(reading, tolerance) && reading.is_held_by_path()) {
    fall_short("the path is not known well enough" +
               (passage_->course == Course::File ? "; give more rows or digits, above all near " +
                                                       passage_->survey.roughest_place
                                                 : ""));
  } else if (!is_settled(reading, tolerance)) {
    fall_short(may_lead_in_longer(runs)
                   ? why_ladder_ended(task, runs, has_stalled(*this, task, runs, reading))
                   : "the path's past is too short for the longer lead-in of a finer grid");
  } else if (!reading.meets(tolerance) && task.is_term) {
    result.mark_faint();
  } else if (!reading.meets(tolerance)) {
    result.message =
        "this m is too faint to matter at the tolerance, and its values are only upper bounds";
  }
  const std::string remark = remark_on(*passage_, window_.valid_from);
  result.message += result.message.empty() || remark.empty() ? remark : "; " + remark;
  result.waves = reading.waves();
  return result;
}

}  // namespace gyroflux
