#include "gyroflux/results/orbit_total.hpp"

#include <fmt/format.h>

#include <numeric>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace gyroflux {
namespace {

/// Where `m: all` gives up in the time domain, whose cost grows as a high power of m.
constexpr int highest_time_m = 40;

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

}  // namespace

std::vector<int> needed_m(const Catalog& catalog, int orbit, int rung) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  if (!entry.m.empty() || !entry.exists) return entry.m;
  const ModeSumGoal goal = goal_of(catalog.rungs[rung]);
  const ModeDecay decay = mode_decay(entry.orbit);
  std::vector<ModeFlux> terms;
  int last = 0;
  while (static_cast<int>(terms.size()) == last) {
    const int further = sum_all_modes(terms, goal).further;
    if (further == 0) break;
    last += further;
    for (int m = static_cast<int>(terms.size()) + 1; m <= last; ++m) {
      const StoredCase* stored = find_case(catalog, {orbit, rung, m});
      if (stored == nullptr) break;
      terms.push_back(term_of_sum(stored->result, m, decay));
    }
  }
  std::vector<int> needed(last);
  std::iota(needed.begin(), needed.end(), 1);
  return needed;
}

CaseResult orbit_total(const Catalog& catalog, int orbit, int rung) {
  const CatalogOrbit& entry = catalog.orbits[orbit];
  CaseResult total;
  if (!entry.exists) {
    total.status = Status::NoOrbit;
    total.message = entry.reason;
    return total;
  }
  const ModeDecay decay = mode_decay(entry.orbit);
  std::vector<ModeFlux> terms;
  std::string caution;  // from a case that is ok only because no tolerance was promised
  for (const int m : needed_m(catalog, orbit, rung)) {
    const StoredCase* stored = find_case(catalog, {orbit, rung, m});
    if (stored == nullptr) {
      if (total.message.empty()) total.message = fmt::format("m = {} is not computed yet", m);
      continue;
    }
    terms.push_back(term_of_sum(stored->result, m, decay));
    if (caution.empty() && stored->result.status == Status::Ok && !stored->result.message.empty()) {
      caution = fmt::format("m = {}: {}", m, stored->result.message);
    }
    if (stored->result.status == Status::Failed) {
      total.status = Status::Failed;
      total.message = terms.back().shortfall;
      return total;
    }
  }
  if (!total.message.empty()) return total;
  total.flux =
      entry.m.empty() ? sum_all_modes(terms, goal_of(catalog.rungs[rung])).total : sum_modes(terms);
  total.status = total.flux.shortfall.empty() ? Status::Ok : Status::NotConverged;
  // Terms from a poor grid or a short run are the likeliest reason for their sum to fall short.
  const SolverSettings& solver = catalog.rungs[rung];
  const bool blames_terms = !caution.empty() && (solver.grid || solver.final_time);
  total.message = total.status == Status::Ok || blames_terms ? caution : total.flux.shortfall;
  return total;
}

}  // namespace gyroflux
