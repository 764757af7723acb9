#include "gyroflux/results/orbit_total.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace gyroflux {
namespace {

ModeSumGoal goal_of(const SolverSettings& solver) {
  if (solver.method == Method::Time) {
    return {solver.tolerance, highest_time_m, HorizonScale::LargerFlux};
  }
  return {solver.tolerance, highest_frequency_m, HorizonScale::Itself};
}

ModeFlux term_of_sum(const CaseResult& result, int m, const ModeDecay& decay) {
  ModeFlux term = result.status == Status::Failed ? ModeFlux{} : result.flux;
  term.decay = decay;
  term.shortfall = result.status == Status::Ok ? "" : fmt::format("m = {}: {}", m, result.message);
  return term;
}

struct SumProgress {
  int count = 0;  ///< of the m that have been asked for
  ModeSum sum;
};

/// Asks for batch after batch, until the sum ends or `term` has no value for an m.
SumProgress follow_sum(int first_m, const ModeSumGoal& goal,
                       const std::function<std::optional<ModeFlux>(int m)>& term) {
  std::vector<ModeFlux> terms;
  SumProgress progress;
  while (std::ssize(terms) == progress.count) {
    progress.sum = sum_all_modes(terms, goal);
    if (progress.sum.further == 0) break;
    progress.count += progress.sum.further;
    while (std::ssize(terms) < progress.count) {
      std::optional<ModeFlux> next = term(first_m + static_cast<int>(terms.size()));
      if (!next) break;
      terms.push_back(std::move(*next));
    }
  }
  return progress;
}

}  // namespace

std::vector<int> needed_m(const Catalog& catalog, int orbit, int rung) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  if (!entry.m.empty() || !entry.exists) return entry.m;
  const ModeDecay decay = mode_decay(entry.path);
  const auto stored_term = [&](int m) {
    const CaseResult* result = find_case(catalog, {orbit, rung, m});
    return result != nullptr ? std::optional(term_of_sum(*result, m, decay)) : std::nullopt;
  };
  const int first = lowest_m(entry.path);
  std::vector<int> needed(follow_sum(first, goal_of(catalog.rungs[rung]), stored_term).count);
  std::iota(needed.begin(), needed.end(), first);
  return needed;
}

std::vector<CaseId> unfinished_cases(const Catalog& catalog, int orbit, int rung) {
  std::vector<CaseId> cases;
  if (!catalog.orbits[orbit].exists) return cases;
  for (const int m : needed_m(catalog, orbit, rung)) {
    if (find_case(catalog, {orbit, rung, m}) == nullptr) cases.push_back({orbit, rung, m});
  }
  return cases;
}

CaseResult orbit_total(const Catalog& catalog, int orbit, int rung) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  if (!entry.exists) return absent_result(entry);
  CaseResult total;
  const ModeDecay decay = mode_decay(entry.path);
  std::vector<ModeFlux> terms;
  std::string caution;  // from a case that is ok only because no tolerance was promised
  for (const int m : needed_m(catalog, orbit, rung)) {
    const CaseResult* result = find_case(catalog, {orbit, rung, m});
    if (result == nullptr) {
      if (total.message.empty()) total.message = fmt::format("m = {} is not computed yet", m);
      continue;
    }
    terms.push_back(term_of_sum(*result, m, decay));
    if (caution.empty() && result->status == Status::Ok && !result->message.empty()) {
      caution = fmt::format("m = {}: {}", m, result->message);
    }
    if (result->status == Status::Failed) {
      total.status = Status::Failed;
      total.message = terms.back().shortfall;
      return total;
    }
  }
  if (!total.message.empty()) return total;
  const SolverSettings& solver = catalog.rungs[rung];
  total.flux = entry.m.empty() ? sum_all_modes(terms, goal_of(solver)).total : sum_modes(terms);
  total.status = total.flux.shortfall.empty() ? Status::Ok : Status::NotConverged;
  total.message = total.status == Status::Ok ? caution : total.flux.shortfall;
  // Terms from a poor grid or a short run are the likeliest reason for their sum to fall short.
  if (total.status != Status::Ok && !caution.empty() && (solver.grid || solver.final_time)) {
    total.message += "; " + caution;
  }
  return total;
}

// The real rule, on terms that fall as the path's are expected to.
SumForecast forecast_sum(const Path& path, const SolverSettings& solver) {
  const ModeDecay decay = mode_decay(path);
  const auto model_term = [decay](int m) {
    ModeFlux term;
    term.infinity = std::pow(decay.infinity, std::abs(m - 2));
    term.horizon = 1e-3 * std::pow(decay.horizon, std::abs(m - 2));
    term.decay = decay;
    term.error = term.error_horizon = 0;
    return std::optional(term);
  };
  const int first = lowest_m(path);
  ModeSumGoal goal = goal_of(solver);
  const SumProgress limited = follow_sum(first, goal, model_term);
  const int last = first + limited.count - 1;
  if (limited.sum.total.shortfall.empty()) return {last, true, last};
  goal.highest_m = highest_frequency_m;
  const SumProgress free = follow_sum(first, goal, model_term);
  return {last, false, free.sum.total.shortfall.empty() ? first + free.count - 1 : 0};
}

}  // namespace gyroflux
