#include "gyroflux/campaign/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/catalog/orbit_total.hpp"
#include "gyroflux/input/stored_keys.hpp"

namespace gyroflux {
namespace {

/// Nothing if the case has that method already, or if that method would refuse it.
std::string frequency_advice(const Case& task, const char* virtue) {
  if (task.solver.method != Method::Time || !kind_of(task.path).frequency_range(task).is_ok())
    return "";
  return fmt::format("; the frequency method (solver.method: frequency, or --method frequency) {}",
                     virtue);
}

std::string sum_warning(const Catalog& catalog, CaseId id) {
  const CatalogOrbit& entry = catalog.orbits[id.orbit];
  const SolverSettings& solver = catalog.rungs[id.rung];
  const SumForecast forecast = forecast_sum(entry.path, solver);
  const std::string start = fmt::format(
      "{}: expect the sum over m to be given up near m = {} as not_converged, since the tolerance",
      file_name_of(entry.request), forecast.last_m);
  if (forecast.needed_m == 0) return start + " needs more modes than either method has";
  double seconds = 0;
  for (id.m = kind_of(entry.path).traits().lowest_m; id.m <= forecast.needed_m; ++id.m) {
    seconds += estimate_case(catalog, id).core_seconds_for_tolerance;
  }
  id.m = forecast.needed_m;
  return fmt::format(
      "{} needs about {} modes and m: all ends at {}; listed in modes.m, they would take about "
      "{:.2g} core-hours{}",
      start, forecast.needed_m, highest_time_m, seconds / 3600,
      frequency_advice(case_of(catalog, id), "can sum them"));
}

void warn_of(const std::vector<PlannedCase>& plan, const char* noun,
             const std::function<std::string(const PlannedCase&)>& warning_for) {
  constexpr std::size_t listed = 10;
  std::size_t count = 0;
  for (const PlannedCase& planned : plan) {
    const std::string warning = warning_for(planned);
    if (!warning.empty() && ++count <= listed) note(warning);
  }
  if (count > listed) note(fmt::format("the same holds for {}", counted(count - listed, noun)));
}

}  // namespace

std::string cost_warning(const Catalog& catalog, CaseId id, const CaseEstimate& estimate) {
  const double hours = std::max(estimate.core_seconds, estimate.core_seconds_for_tolerance) / 3600;
  const bool over_budget = estimate.is_over_budget();
  // Five minutes here, or on a slow core: the same cases warn on any fast machine.
  if (!(over_budget || hours >= 5.0 / 60 || estimate.point_steps >= 3e9)) return "";
  return fmt::format(
      "{} would take about {:.3g} core-hours{}{}", case_name(catalog, id), hours,
      over_budget ? ", which solver.max_point_steps does not allow, so expect not_converged" : "",
      frequency_advice(case_of(catalog, id), "takes a tiny part of that"));
}

void note_further_grid(const std::string& name, const FurtherGrid& further) {
  if (further.seconds < shortest_noticed_seconds) return;
  const GridSpec& grid = further.grid;
  const std::string next =
      further.pieces > 0
          ? fmt::format("a finer run of {} has begun", counted(further.pieces, "piece"))
          : fmt::format("grid {} has begun, with {} x {} points", further.number, grid.ny,
                        grid.ntheta);
  note(fmt::format("{}: {}, so {}; it takes about {}", name,
                   std::isnan(further.error)
                       ? "there is no error estimate yet"
                       : fmt::format("the error is still {:.1e}", further.error),
                   next, describe_duration(further.seconds)));
}

void warn_of_costs(const Catalog& catalog, const std::vector<PlannedCase>& plan) {
  warn_of(plan, "more case", [&](const PlannedCase& planned) {
    return cost_warning(catalog, planned.id, planned.estimate);
  });
}

void warn_of_sums(const Catalog& catalog, const std::vector<PlannedCase>& plan) {
  warn_of(plan, "more orbit", [&](const PlannedCase& planned) {
    return planned.sum_may_fall_short ? sum_warning(catalog, planned.id) : "";
  });
}

}  // namespace gyroflux
