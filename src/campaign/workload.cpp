#include "gyroflux/campaign/workload.hpp"

#include <chrono>
#include <cmath>
#include <numeric>
#include <optional>

#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/results/bulk.hpp"
#include "gyroflux/storage/own_files.hpp"

namespace gyroflux {
namespace {

bool is_due(const Catalog& catalog, CaseId id, bool retry) {
  const CaseResult* stored = find_case(catalog, id);
  if (stored == nullptr) return true;
  const SolverSettings& solver = catalog.rungs[id.rung];
  const bool is_in_time = solver.method == Method::Time;
  // A smaller budget could only replace the stored value with a worse one.
  const bool has_budget = !is_in_time || solver.max_point_steps >= stored->max_point_steps;
  if (stored->status == Status::Ok) {
    // A faint term of a sum may now be wanted by itself.
    return (stored->is_faint && !catalog.orbits[id.orbit].m.empty()) ||
           (retry && has_budget && catalog.keeps_bulk && lacks_bulk(*stored));
  }
  if (stored->status != Status::NotConverged || !is_in_time) return retry;
  return retry ? has_budget : solver.max_point_steps > stored->max_point_steps;
}

void plan_orbit(const Catalog& catalog, int orbit, int rung, bool retry,
                std::vector<PlannedCase>& plan) {
  const std::vector<int> needed = needed_m(catalog, orbit, rung);
  const std::size_t before = plan.size();
  for (const int m : needed) {
    const CaseId id{orbit, rung, m};
    if (is_due(catalog, id, retry)) plan.push_back({id, estimate_case(catalog, id)});
  }
  const CatalogOrbit& entry = catalog.orbits[orbit];
  if (!entry.m.empty() || plan.size() == before) return;
  const SumForecast forecast = forecast_sum(entry.path, catalog.rungs[rung]);
  plan[before].sum_may_fall_short = !forecast.converges;
  for (int m = needed.back() + 1; m <= forecast.last_m; ++m) {
    const CaseId id{orbit, rung, m};
    if (find_case(catalog, id) == nullptr) plan.push_back({id, estimate_case(catalog, id), false});
  }
}

/// The time that a case takes here, over its estimate. A costly case is timed at a looser
/// tolerance. Nothing if even that takes too long.
std::optional<double> measured_pace(Case task) {
  constexpr double short_seconds = 0.1;
  constexpr std::chrono::milliseconds longest{500};
  const PathKind& kind = kind_of(task.path);
  if (!kind.frequency_range(task).is_ok()) return std::nullopt;
  while (kind.frequency_seconds(task) > 2 * short_seconds && task.solver.tolerance < 1e-2)
    task.solver.tolerance *= 10;
  // The first m of an orbit also pays for what the others share.
  std::optional<CaseResult> result;
  for (int run = 0; run == 0 || (run == 1 && result->seconds < short_seconds / 4); ++run) {
    const auto end = std::chrono::steady_clock::now() + longest;
    result = solve_frequency_case(task, [&] { return std::chrono::steady_clock::now() > end; });
    if (!result) return std::nullopt;
  }
  return result->seconds / kind.frequency_seconds(task);
}

}  // namespace

CaseEstimate estimate_case(const Catalog& catalog, CaseId id) {
  const Case task = case_of(catalog, id);
  if (task.solver.method == Method::Time) return estimate_time_case(TimeCase(task));
  CaseEstimate estimate;
  estimate.core_seconds = kind_of(task.path).frequency_seconds(task);
  return estimate;
}

std::vector<PlannedCase> plan_work(const Catalog& catalog, bool retry,
                                   const Interruption& interruption) {
  std::vector<PlannedCase> plan;
  for (int orbit = 0; orbit < catalog.requested_orbits; ++orbit) {
    if (interruption) interruption();
    if (!catalog.orbits[orbit].exists) continue;
    for (int rung = 0; rung < catalog.requested_rungs; ++rung)
      plan_orbit(catalog, orbit, rung, retry, plan);
  }
  return plan;
}

void discount_checkpoints(std::vector<PlannedCase>& plan, const Catalog& catalog,
                          const FilePath& folder) {
  const std::set<std::string> checkpointed = checkpointed_cases(folder);
  if (checkpointed.empty()) return;
  for (PlannedCase& planned : plan) {
    const Case task = case_of(catalog, planned.id);
    const std::string name = case_name(catalog, planned.id);
    if (task.solver.method == Method::Time && checkpointed.contains(name)) {
      planned.estimate = estimate_rest_of_case(TimeCase(task), CaseFiles{folder, name});
    }
  }
}

// The samples are evenly spaced in cost, so the mean of their paces is that of the whole.
void time_frequency_work(std::vector<PlannedCase>& plan, const Catalog& catalog) {
  if (plan.empty() || catalog.rungs[plan.front().id.rung].method != Method::Frequency) return;
  constexpr int samples = 7;
  const double spacing = total_core_seconds(plan) / samples;
  std::vector<double> paces;
  double ahead = spacing / 2;
  for (const PlannedCase& planned : plan) {
    ahead -= planned.estimate.core_seconds;
    if (ahead > 0) continue;
    ahead = spacing + std::fmod(ahead, spacing);
    if (const auto pace = measured_pace(case_of(catalog, planned.id))) paces.push_back(*pace);
  }
  if (paces.empty()) return;
  const double pace = std::reduce(paces.begin(), paces.end()) / static_cast<double>(paces.size());
  for (PlannedCase& planned : plan) planned.estimate.core_seconds *= pace;
}

double total_core_seconds(const std::vector<PlannedCase>& plan) {
  double seconds = 0;
  for (const PlannedCase& planned : plan) seconds += planned.estimate.core_seconds;
  return seconds;
}

void check_work(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                const Parameters& parameters) {
  for (const PlannedCase& planned : plan) {
    if (planned.is_due && catalog.rungs[planned.id.rung].method == Method::Time) {
      check_time_case(TimeCase(case_of(catalog, planned.id)), parameters);
    }
  }
}

}  // namespace gyroflux
