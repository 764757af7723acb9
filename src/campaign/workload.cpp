#include "gyroflux/campaign/workload.hpp"

#include "gyroflux/catalog/frequency_case.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/frequency/cost_model.hpp"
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

/// The time that a typical case takes here, over its estimate.
double frequency_pace(bool has_elements) {
  Request request{{.a = pacing_orbit.a}, {.value = pacing_orbit.value}};
  if (has_elements)
    request.path = {Position::SemilatusRectum, pacing_orbit.value, pacing_orbit.e,
                    pacing_orbit.cos_inclination};
  Case task{
      request.body, requested_path(request), 2, {Method::Frequency, pacing_tolerance, {}, {}}};
  const Isco isco = find_isco(request.body.dynamics, request.body.a, request.body.sigma);
  find_path(task.path, request, [&]() -> const Isco& { return isco; });
  std::vector<double> seconds(has_elements ? 5 : 51);
  for (double& taken : seconds) taken = solve_frequency_case(task).seconds;
  std::ranges::sort(seconds);
  return seconds[seconds.size() / 2] / kind_of(task.path).frequency_seconds(task);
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

void time_frequency_work(std::vector<PlannedCase>& plan, const Catalog& catalog) {
  std::map<bool, double> paces;
  for (PlannedCase& planned : plan) {
    if (catalog.rungs[planned.id.rung].method != Method::Frequency) continue;
    const bool has_elements = kind_of(catalog.orbits[planned.id.orbit].path).traits().has_elements;
    const auto [pace, is_new] = paces.try_emplace(has_elements);
    if (is_new) pace->second = frequency_pace(has_elements);
    planned.estimate.core_seconds *= pace->second;
  }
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
