#include "gyroflux/campaign/farm.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/storage/folder_layout.hpp"
#include "gyroflux/storage/provenance.hpp"

namespace gyroflux {
namespace {

CaseResult solve_frequency_case(const TimeCase& task) {
  const auto start = std::chrono::steady_clock::now();
  const double tolerance = task.solver.tolerance;
  CaseResult result;
  try {
    result.flux =
        task.solver.spin_derivative
            ? frequency_domain_flux_and_derivative(task.orbit, task.m, tolerance, task.locator)
            : frequency_domain_flux(task.orbit, task.m, tolerance);
    result.message = result.flux.shortfall;
    result.status = result.message.empty() ? Status::Ok : Status::NotConverged;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    // This solver touches no file and no other rank, so its errors concern this case alone.
    result.status = Status::Failed;
    result.message = error.what();
  }
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

/// The last guard against a row that says ok and has no number.
CaseResult vetted(CaseResult result) {
  if (result.status == Status::Ok &&
      !(std::isfinite(result.flux.infinity) && std::isfinite(result.flux.horizon))) {
    result.status = Status::Failed;
    result.message = "a flux is not finite";
  }
  if (result.status == Status::Failed) result.flux = {};
  return result;
}

std::optional<CaseResult> solve_on_group(const FarmJob& job, CaseId id, const TimeCase& task,
                                         FarmLink& link) {
  const Parameters& parameters = job.parameters;
  const std::string name = case_name(circle_request(parameters.orbits[id.orbit]), id.m,
                                     job.study_rungs.empty() ? nullptr : &task.solver);
  std::optional<CaseFiles> files;
  if (const Path& folder = parameters.output.directory; !folder.empty()) {
    files = {checkpoint_path(folder, name), waveform_path(folder, name),
             snapshots_folder(folder, name), &parameters};
  }
  try {
    return solve_time_case(task, link.group(), parameters.parallel.split, files,
                           [&](double fraction_done) { return link.poll(fraction_done); });
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    // As an InputError it would be taken for one that all ranks have thrown.
    throw std::runtime_error(fmt::format("{} (while computing {})", error.what(), name));
  }
}

/// The finished ones among `cases`, in order, on the group's leader.
std::vector<FinishedCase> solve_cases(const FarmJob& job, const std::vector<CaseId>& cases,
                                      FarmLink& link) {
  static const std::string build = fmt::format("{} {}", version(), git_commit());
  std::vector<FinishedCase> finished;
  for (const CaseId id : cases) {
    const TimeCase task{job.orbits[id.orbit], job.parameters.orbits[id.orbit].path.locator, id.m,
                        job.study_rungs.empty() ? job.parameters.solver : job.study_rungs[id.rung]};
    std::optional<CaseResult> result;
    if (task.solver.method == Method::Time) {
      result = solve_on_group(job, id, task, link);
    } else if (link.is_leader() && (finished.empty() || link.attend() == no_stop)) {
      result = solve_frequency_case(task);
    }
    if (!result) break;
    finished.push_back({id, {vetted(std::move(*result)), task.solver.max_point_steps, build}});
  }
  return finished;
}

}  // namespace

void work_on_farm(const FarmJob& job, FarmLink& link) {
  std::vector<CaseId> cases = link.exchange({});
  while (!cases.empty()) cases = link.exchange(solve_cases(job, cases, link));
  link.close();
}

}  // namespace gyroflux
