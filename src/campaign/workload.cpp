#include "gyroflux/campaign/workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "gyroflux/results/orbit_total.hpp"

namespace gyroflux {
namespace {

/// The ratio of the fluxes in successive m, as for synchrotron radiation at the speed r Omega.
double expected_decay(const CircularOrbit& orbit) {
  const double speed = std::clamp(std::abs(orbit.r * orbit.omega), 1e-3, 0.9);
  const double root = std::sqrt(1 - speed * speed);
  return std::exp(2 * (root - std::atanh(root)));
}

int expected_last_m(const CircularOrbit& orbit, double tolerance) {
  return static_cast<int>(2.5 + std::log(tolerance / 4) / std::log(expected_decay(orbit)));
}

/// A rough fit, which has only to put the cases in order.
double frequency_seconds(const TimeCase& task) {
  const double multipoles = 3 + expected_last_m(task.orbit, task.solver.tolerance) / 2.0;
  return 2e-5 * multipoles * (1 + task.m / 20.0) * (task.solver.spin_derivative ? 3 : 1);
}

bool is_due(const Catalog& catalog, CaseId id, bool retry) {
  const StoredCase* stored = find_case(catalog, id);
  if (stored == nullptr) return true;
  if (stored->result.status == Status::Ok) return false;
  const SolverSettings& solver = catalog.rungs[id.rung];
  if (stored->result.status != Status::NotConverged || solver.method != Method::Time) return retry;
  // A smaller budget could only replace the stored value with a worse one.
  return retry ? solver.max_point_steps >= stored->max_point_steps
               : solver.max_point_steps > stored->max_point_steps;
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
  const int last = expected_last_m(entry.orbit, catalog.rungs[rung].tolerance);
  for (int m = needed.back() + 1; m <= last; ++m) {
    const CaseId id{orbit, rung, m};
    if (find_case(catalog, id) == nullptr) plan.push_back({id, estimate_case(catalog, id), false});
  }
}

}  // namespace

TimeCase task_of(const Catalog& catalog, CaseId id) {
  const CatalogOrbit& entry = catalog.orbits[id.orbit];
  return {entry.orbit, entry.request.locator, id.m, catalog.rungs[id.rung]};
}

CaseEstimate estimate_case(const Catalog& catalog, CaseId id) {
  const TimeCase task = task_of(catalog, id);
  if (task.solver.method == Method::Time) return estimate_time_case(task);
  CaseEstimate estimate;
  estimate.core_seconds = frequency_seconds(task);
  return estimate;
}

std::string cost_warning(const Catalog& catalog, CaseId id) {
  const CaseEstimate estimate = estimate_case(catalog, id);
  const double hours = std::max(estimate.core_seconds, estimate.core_seconds_for_tolerance) / 3600;
  if (hours < 5.0 / 60) return "";
  const bool over_budget = estimate.core_seconds_for_tolerance > estimate.core_seconds;
  return fmt::format(
      "{} would take about {:.2f} core-hours{}; the frequency method (solver.method: frequency, or "
      "--method frequency) takes under a second",
      case_name(catalog, id), hours,
      over_budget ? ", which solver.max_point_steps does not allow, so expect not_converged" : "");
}

std::vector<PlannedCase> plan_work(const Catalog& catalog, bool retry) {
  std::vector<PlannedCase> plan;
  for (int orbit = 0; orbit < catalog.requested_orbits; ++orbit) {
    if (!catalog.orbits[orbit].exists) continue;
    for (int rung = 0; rung < catalog.requested_rungs; ++rung)
      plan_orbit(catalog, orbit, rung, retry, plan);
  }
  return plan;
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
      check_time_case(task_of(catalog, planned.id), parameters);
    }
  }
}

}  // namespace gyroflux
