#include "gyroflux/catalog/frequency_case.hpp"

#include <chrono>
#include <cmath>
#include <new>

#include "gyroflux/catalog/orbit_total.hpp"

namespace gyroflux {

CaseResult solve_frequency_case(const Case& task) { return solve_frequency_case(task, {}).value(); }

std::optional<CaseResult> solve_frequency_case(const Case& task,
                                               const std::function<bool()>& should_stop) {
  const auto start = std::chrono::steady_clock::now();
  CaseResult result;
  try {
    std::optional<CaseResult> solved = kind_of(task.path).frequency_result(task, should_stop);
    if (!solved) return std::nullopt;
    result = std::move(*solved);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    // This solver touches no file and no other rank, so its errors concern this case alone.
    result.judge({Status::Failed, error.what()});
  }
  result.point_steps = 0;
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return vetted(std::move(result));
}

Catalog solve_frequency_catalog(const Parameters& parameters) {
  Catalog catalog = request_catalog(parameters, {});
  find_orbits(catalog);
  for (int orbit = 0; orbit < catalog.requested_orbits; ++orbit) {
    complete_orbit(catalog, orbit, [](const std::vector<Case>& tasks) {
      std::vector<CaseResult> results;
      results.reserve(tasks.size());
      for (const Case& task : tasks) results.push_back(solve_frequency_case(task));
      return results;
    });
  }
  return catalog;
}

CaseResult vetted(CaseResult result) {
  const double sum = result.waves.empty()
                         ? result.flux().value + result.rates[rate::energy_horizon].value
                         : result.emission.seen_energy.value;
  if (result.status == Status::Ok && !std::isfinite(sum)) {
    result.judge({Status::Failed, "a flux is not finite"});
  }
  if (result.status == Status::Failed) {
    result.rates = {};
    result.multipoles.clear();
    result.spectrum.clear();
    result.spectrum_slopes.clear();
    result.emission = {};
    result.waves.clear();
  }
  return result;
}

}  // namespace gyroflux
