#include "gyroflux/campaign/farm.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "gyroflux/campaign/warnings.hpp"
#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/results/packing.hpp"
#include "gyroflux/storage/provenance.hpp"
#include "gyroflux/time_domain/piece_case.hpp"

namespace gyroflux {
namespace {

/// Solves a case, or does the next thing for one in pieces, which leaves its outcome in `work`.
std::optional<CaseResult> work_in_time(const TimeCase& task, PieceWork pieces,
                                       const Parameters& parameters, const CaseFiles& files,
                                       FarmLink& link, FinishedWork& work) {
  const ProgressPoll poll = [&](double fraction_done) { return link.poll(fraction_done); };
  const GridNotice notify = [&](const FurtherGrid& further) {
    note_further_grid(files.name, further);
  };
  if (pieces.run) {
    work.run = solve_piece(task, *pieces.run, link.group(), parameters, files, poll);
    return std::nullopt;
  }
  if (!pieces.is_begun && !goes_in_pieces(task, link.group(), files))
    return solve_time_case(task.whole(), link.group(), parameters, files, poll, notify);
  if (!link.is_leader()) return std::nullopt;
  Judgement judgement = judge_pieces(task, std::move(pieces.finished), notify);
  if (judgement.wanted.empty()) return std::move(judgement.result);
  work.wanted = std::move(judgement.wanted);
  return std::nullopt;
}

/// A group's work on one assignment. Only its leader has results.
class Shift {
 public:
  Shift(const FarmJob& job, FarmLink* link) : job_(job), link_(link) {}

  FinishedWork work_on(Assignment assignment) && {
    pieces_ = std::move(assignment.pieces);
    for (const CaseId id : assignment.cases) {
      if (!(id.m == whole_sum ? solve_sum(id) : solve_case(id))) break;
      ++work_.done;
    }
    work_.cases = packed(cases_);
    return std::move(work_);
  }

 private:
  const SolverSettings& solver_of(CaseId id) const {
    return job_.study_rungs.empty() ? job_.parameters.solver : job_.study_rungs[id.rung];
  }

  bool should_stop() const { return link_ != nullptr && link_->attend() != no_stop; }

  std::optional<CaseResult> solve_on_group(CaseId id, const Case& task) {
    const Parameters& parameters = job_.parameters;
    const CaseFiles files{job_.folder,
                          case_name(parameters.orbits[id.orbit], id.m,
                                    job_.study_rungs.empty() ? nullptr : &task.solver)};
    try {
      return work_in_time(TimeCase(task), std::move(pieces_), parameters, files, *link_, work_);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      // As an InputError it would be taken for one that all ranks have thrown.
      throw std::runtime_error(fmt::format("{} (while computing {})", error.what(), files.name));
    }
  }

  /// Nothing if the job is to stop, or if the case goes on in pieces.
  std::optional<CaseResult> solve(CaseId id, const Case& task) {
    static const std::string build = fmt::format("{} {}", version(), git_commit());
    std::optional<CaseResult> result;
    if (task.solver.method == Method::Time) {
      result = solve_on_group(id, task);
    } else if ((link_ == nullptr || link_->is_leader()) &&
               (std::exchange(is_first_, false) || !should_stop())) {
      result = solve_frequency_case(task, [&] { return should_stop(); });
    }
    if (!result) return result;
    result->max_point_steps = task.solver.max_point_steps;
    result->build = build;
    result = vetted(std::move(*result));
    if (!job_.keeps_bulk) drop_bulk(*result);
    return result;
  }

  bool solve_case(CaseId id) {
    const Parameters& parameters = job_.parameters;
    std::optional<CaseResult> result =
        solve(id, {parameters.orbits[id.orbit].body, job_.paths[id.orbit], id.m, solver_of(id),
                   parameters.m.empty(), parameters.output.snapshot_every.has_value()});
    if (result) cases_.push_back({id, std::move(*result)});
    return result.has_value();
  }

  bool solve_sum(CaseId id) {
    Catalog own;
    own.rungs = {solver_of(id)};
    own.orbits = {
        {job_.parameters.orbits[id.orbit], job_.parameters.m, true, job_.paths[id.orbit], ""}};
    complete_orbit(own, 0, [&](const std::vector<Case>& tasks) {
      std::vector<CaseResult> results;
      for (const Case& task : tasks) {
        std::optional<CaseResult> result = solve(id, task);
        if (!result) break;
        results.push_back(std::move(*result));
      }
      return results;
    });
    for (auto& [place, result] : own.cases) {
      cases_.push_back({{id.orbit, id.rung, place.m}, std::move(result)});
    }
    for (auto& [place, sum] : own.sums) {
      work_.sums.push_back({{id.orbit, id.rung, sum.id.m}, std::move(sum.result)});
    }
    return !own.sums.empty();
  }

  const FarmJob& job_;
  FarmLink* link_;  ///< null for a rank that is on its own
  PieceWork pieces_;
  FinishedWork work_;
  std::vector<FinishedCase> cases_;
  bool is_first_ = true;  ///< one case is always begun, so that even the shortest job gets on
};

}  // namespace

void work_on_farm(const FarmJob& job, FarmLink& link) {
  Assignment next = link.exchange({});
  while (!next.cases.empty()) next = link.exchange(Shift(job, &link).work_on(std::move(next)));
}

FinishedWork work_alone(const FarmJob& job, const std::vector<CaseId>& assignment) {
  return Shift(job, nullptr).work_on({0, assignment});
}

}  // namespace gyroflux
