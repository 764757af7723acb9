#include "gyroflux/catalog/orbit_total.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/results/bulk.hpp"

namespace gyroflux {
namespace {

int lowest_m(const Path& path) { return kind_of(path).traits().lowest_m; }

SumGoal all_m_goal(const SolverSettings& solver) {
  return {true, solver.method, solver.tolerance,
          solver.method == Method::Time ? highest_time_m : highest_frequency_m};
}

/// Without its parts, which the rule for ending a sum has no use for.
CaseResult term_of_sum(const CaseResult& result, int m) {
  CaseResult term;
  term.status = result.status;
  if (result.status != Status::Ok) term.message = fmt::format("m = {}: {}", m, result.message);
  term.rates = result.rates;
  term.emission = result.emission;
  return term;
}

struct SumProgress {
  int count = 0;  ///< of the m that have been asked for
  ResultSum sum;
};

/// Asks for batch after batch, until the sum ends or `term` has no value for an m. `announce` is
/// told the first m and the size of each.
SumProgress follow_sum(const Path& path, const SumGoal& goal,
                       const std::function<std::optional<CaseResult>(int m)>& term,
                       const std::function<void(int, int)>& announce = {}) {
  std::vector<CaseResult> terms;
  SumProgress progress;
  while (std::ssize(terms) == progress.count) {
    progress.sum = kind_of(path).sum(terms, goal);
    if (progress.sum.further == 0) break;
    if (announce) announce(lowest_m(path) + progress.count, progress.sum.further);
    progress.count += progress.sum.further;
    terms.reserve(progress.count);
    while (std::ssize(terms) < progress.count) {
      std::optional<CaseResult> next = term(lowest_m(path) + static_cast<int>(terms.size()));
      if (!next) break;
      terms.push_back(std::move(*next));
    }
  }
  return progress;
}

std::vector<int> consecutive(int first, int count) {
  std::vector<int> values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

/// The m that have been asked for.
std::vector<int> follow_stored_sum(const Catalog& catalog, int orbit, int rung,
                                   const std::function<void(int, int)>& announce = {}) {
  const Path& path = catalog.orbits[orbit].path;
  const auto stored_term = [&](int m) {
    const CaseResult* result = find_case(catalog, {orbit, rung, m});
    return result != nullptr ? std::optional(term_of_sum(*result, m)) : std::nullopt;
  };
  return consecutive(
      lowest_m(path),
      follow_sum(path, all_m_goal(catalog.rungs[rung]), stored_term, announce).count);
}

CaseResult sum_over(const Catalog& catalog, int orbit, int rung, const std::vector<int>& all_m) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  const SolverSettings& solver = catalog.rungs[rung];
  CaseResult total;
  std::vector<CaseResult> terms;
  std::optional<int> absent;
  std::string caution;  // from a case that is ok only because no tolerance was promised
  for (const int m : all_m) {
    const CaseResult* result = find_case(catalog, {orbit, rung, m});
    if (result == nullptr) {
      if (!absent) absent = m;
      continue;
    }
    terms.push_back(term_of_sum(*result, m));
    if (solver.method == Method::Time && caution.empty() && result->status == Status::Ok &&
        !result->message.empty() && !result->is_faint) {
      caution = fmt::format("m = {}: {}", m, result->message);
    }
    if (result->status == Status::Failed) {
      total.judge({Status::Failed, terms.back().message});
      return total;
    }
  }
  if (absent) {
    total.message = fmt::format("m = {} is not computed yet", *absent);
    return total;
  }
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const CaseResult& result = catalog.cases.at({orbit, rung, all_m[i]});
    if (!result.waves.empty() && terms.size() > 1 && !lacks_bulk(result))
      terms[i].waves = with_bulk(result).waves;
  }
  SumGoal goal = all_m_goal(solver);
  goal.takes_all_m = entry.m.empty();
  goal.with_rates = true;
  goal.derivative = solver.derivative();
  total = kind_of(entry.path).sum(terms, goal).total;
  if (total.message.empty()) total.message = caution;
  // Terms from a poor grid or a short run are the likeliest reason for their sum to fall short.
  if (total.status != Status::Ok && !caution.empty() && (solver.grid || solver.final_time)) {
    total.message += "; " + caution;
  }
  return total;
}

void remember_sum(Catalog& catalog, int orbit, int rung, const std::vector<int>& all_m) {
  const auto is_done = [&](int m) { return catalog.cases.contains({orbit, rung, m}); };
  if (all_m.empty() || !std::ranges::all_of(all_m, is_done)) return;
  catalog.sums[{orbit, rung}] = {{orbit, rung, all_m.back()},
                                 sum_over(catalog, orbit, rung, all_m)};
}

}  // namespace

std::vector<int> needed_m(const Catalog& catalog, int orbit, int rung) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  if (!entry.m.empty() || !entry.exists) return entry.m;
  const auto known = catalog.sums.find({orbit, rung});
  if (known == catalog.sums.end()) return follow_stored_sum(catalog, orbit, rung);
  return consecutive(lowest_m(entry.path), known->second.id.m - lowest_m(entry.path) + 1);
}

void complete_orbit(Catalog& catalog, int orbit,
                    const std::function<std::vector<CaseResult>(const std::vector<Case>&)>& solve) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  if (!entry.exists) return;
  const auto solve_batch = [&](const std::vector<int>& batch) {
    std::vector<Case> tasks;
    tasks.reserve(batch.size());
    for (const int m : batch) tasks.push_back(case_of(catalog, {orbit, 0, m}));
    std::vector<CaseResult> results = solve(tasks);
    for (std::size_t i = 0; i < results.size(); ++i) {
      store_case(catalog, {{orbit, 0, batch[i]}, std::move(results[i])});
    }
  };
  std::vector<int> all_m = entry.m;
  if (all_m.empty()) {
    all_m = follow_stored_sum(
        catalog, orbit, 0, [&](int first, int count) { solve_batch(consecutive(first, count)); });
  } else {
    solve_batch(all_m);
  }
  remember_sum(catalog, orbit, 0, all_m);
}

void remember_sum(Catalog& catalog, int orbit, int rung) {
  if (catalog.orbits[orbit].exists && !catalog.sums.contains({orbit, rung}))
    remember_sum(catalog, orbit, rung, needed_m(catalog, orbit, rung));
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
  if (!catalog.orbits[orbit].exists) return absent_result(catalog.orbits[orbit]);
  const auto known = catalog.sums.find({orbit, rung});
  if (known != catalog.sums.end()) return known->second.result;
  return sum_over(catalog, orbit, rung, needed_m(catalog, orbit, rung));
}

// The real rule, on terms that fall as the path's are expected to.
SumForecast forecast_sum(const Path& path, const SolverSettings& solver) {
  const ModeDecay decay = kind_of(path).expected_decay(solver.tolerance);
  const auto model_term = [decay](int m) {
    CaseResult term;
    term.status = Status::Ok;
    std::fill_n(term.rates.begin(), channel_count, Estimate{0, 0});
    term.flux() = {std::pow(decay.infinity, std::abs(m - 2)), 0};
    term.rates[rate::energy_horizon] = {1e-3 * std::pow(decay.horizon, std::abs(m - 2)), 0};
    term.emission.seen_energy = term.emission.psi4 = term.flux();
    return std::optional(term);
  };
  SumGoal goal = all_m_goal(solver);
  const SumProgress limited = follow_sum(path, goal, model_term);
  const int last = lowest_m(path) + limited.count - 1;
  if (limited.sum.total.status == Status::Ok) return {last, true, last};
  goal.highest_m = highest_frequency_m;
  const SumProgress free = follow_sum(path, goal, model_term);
  return {last, false, free.sum.total.status == Status::Ok ? lowest_m(path) + free.count - 1 : 0};
}

}  // namespace gyroflux
