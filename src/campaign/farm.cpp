#include "gyroflux/campaign/farm.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "gyroflux/campaign/warnings.hpp"
#include "gyroflux/results/frequency_case.hpp"
#include "gyroflux/storage/provenance.hpp"
#include "gyroflux/time_domain/time_case.hpp"

namespace gyroflux {
namespace {

std::optional<CaseResult> solve_on_group(const FarmJob& job, CaseId id, const Case& task,
                                         FarmLink& link) {
  const Parameters& parameters = job.parameters;
  const CaseFiles files{job.folder, case_name(parameters.orbits[id.orbit], id.m,
                                              job.study_rungs.empty() ? nullptr : &task.solver)};
  try {
    return solve_time_case(
        TimeCase(task), link.group(), parameters, files,
        [&](double fraction_done) { return link.poll(fraction_done); },
        [&](const FurtherGrid& further) { note_further_grid(files.name, further); });
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    // As an InputError it would be taken for one that all ranks have thrown.
    throw std::runtime_error(fmt::format("{} (while computing {})", error.what(), files.name));
  }
}

/// The finished ones among `cases`, in order, on the group's leader.
std::vector<FinishedCase> solve_cases(const FarmJob& job, const std::vector<CaseId>& cases,
                                      FarmLink& link) {
  static const std::string build = fmt::format("{} {}", version(), git_commit());
  std::vector<FinishedCase> finished;
  for (const CaseId id : cases) {
    const Case task{job.parameters.orbits[id.orbit].body,
                    job.paths[id.orbit],
                    id.m,
                    job.study_rungs.empty() ? job.parameters.solver : job.study_rungs[id.rung],
                    job.parameters.m.empty(),
                    job.parameters.output.snapshot_every.has_value()};
    std::optional<CaseResult> result;
    if (task.solver.method == Method::Time) {
      result = solve_on_group(job, id, task, link);
    } else if (link.is_leader() && (finished.empty() || link.attend() == no_stop)) {
      result = solve_frequency_case(task, [&] { return link.attend() != no_stop; });
    }
    if (!result) break;
    result->max_point_steps = task.solver.max_point_steps;
    result->build = build;
    finished.push_back({id, vetted(std::move(*result))});
  }
  return finished;
}

}  // namespace

void work_on_farm(const FarmJob& job, FarmLink& link) {
  std::vector<CaseId> cases = link.exchange({});
  while (!cases.empty()) cases = link.exchange(solve_cases(job, cases, link));
}

}  // namespace gyroflux
