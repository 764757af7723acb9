#include "gyroflux/campaign/group_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <queue>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/input/input_error.hpp"

namespace gyroflux {
namespace {

/// A timing is uncertain and takes time itself, so split grids must win clearly.
constexpr double clear_gain = 0.85;
constexpr double least_saving = 0.15;  // seconds

/// The predicted wall time when groups of `group_size` ranks take the cases, longest first.
double campaign_seconds(const std::vector<CaseEstimate>& cases, int ranks, int group_size,
                        const RankCosts& costs) {
  std::map<std::array<int, 4>, double> shares;  // of the time on one rank
  std::vector<double> durations;
  for (const CaseEstimate& estimate : cases) {
    const GridSpec& grid = estimate.finest;
    if (grid.ny == 0) continue;
    const bool is_kerr = estimate.is_kerr;
    const auto [share, is_new] = shares.try_emplace({grid.ny, grid.ntheta, grid.order, is_kerr});
    if (is_new) {
      share->second = step_seconds(grid, is_kerr, widest_split(grid, group_size), costs) /
                      step_seconds(grid, is_kerr);
    }
    durations.push_back(estimate.core_seconds * share->second +
                        (group_size > 1 ? estimate.runs * costs.setup : 0));
  }
  std::ranges::sort(durations, std::greater());
  std::priority_queue free_at(std::greater<>(), std::vector<double>(ranks / group_size));
  double end = 0;
  double busy = 0;
  for (const double duration : durations) {
    const double finish = free_at.top() + duration;
    free_at.pop();
    free_at.push(finish);
    end = std::max(end, finish);
    busy += duration * group_size;
  }
  if (end == 0 || ranks == 1) return end;
  return end * std::lerp(1.0, costs.crowding, (busy / end - 1) / (ranks - 1));
}

std::vector<CaseEstimate> time_domain_estimates(const Catalog& catalog,
                                                const std::vector<PlannedCase>& plan) {
  std::vector<CaseEstimate> estimates;
  for (const PlannedCase& planned : plan) {
    if (catalog.rungs[planned.id.rung].method == Method::Time)
      estimates.push_back(planned.estimate);
  }
  return estimates;
}

}  // namespace

int choose_group_size(const std::vector<CaseEstimate>& cases, int ranks, const RankCosts& costs) {
  int best = 1;
  double shortest = campaign_seconds(cases, ranks, 1, costs);
  // Only the largest size for each number of groups is worth a look.
  for (int groups = ranks / 2; groups >= 1; groups = ranks / (ranks / groups + 1)) {
    const double seconds = campaign_seconds(cases, ranks, ranks / groups, costs);
    const double to_beat = best == 1 ? clear_gain * shortest - least_saving : 0.95 * shortest;
    if (seconds < to_beat) {
      best = ranks / groups;
      shortest = seconds;
    }
  }
  return best;
}

bool may_split_grids(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                     const Parameters& parameters, int ranks) {
  return parameters.parallel.ranks_per_case == 0 &&
         choose_group_size(time_domain_estimates(catalog, plan), ranks, {}) > 1;
}

RankGroups choose_groups(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                         const Parameters& parameters, const std::vector<RankHome>& homes,
                         const std::optional<RankCosts>& costs) {
  const int ranks = static_cast<int>(homes.size());
  const std::vector<CaseEstimate> estimates = time_domain_estimates(catalog, plan);
  if (estimates.empty()) return {ranks, 1};
  std::vector<double> bytes(estimates.size());
  std::ranges::transform(estimates, bytes.begin(), &CaseEstimate::bytes);
  std::ranges::sort(bytes, std::greater<>());

  const int wanted = parameters.parallel.ranks_per_case;
  if (wanted > ranks) {
    note(fmt::format("{} is {}, but the job has only {}; they work as one group",
                     parameters.place("parallel.ranks_per_case"), wanted, counted(ranks, "rank")));
  }
  RankGroups groups{
      ranks, costs ? choose_group_size(estimates, ranks, *costs) : std::clamp(wanted, 1, ranks)};
  MemoryDemand demand = worst_memory_demand(groups, homes, bytes);
  while (!demand.fits() && wanted == 0 && groups.group_size < ranks) {
    groups.group_size = std::min(2 * groups.group_size, ranks);
    demand = worst_memory_demand(groups, homes, bytes);
  }
  if (demand.fits()) return groups;

  const GridSpec grid = std::ranges::max(estimates, {}, &CaseEstimate::bytes).finest;
  throw InputError(fmt::format(
      "{}: grids of up to {} x {} on {} per case need {} on a node where the job may use {}; use "
      "{}more nodes or a smaller grid",
      parameters.place(parameters.solver.grid ? "solver.grid" : "solver.tolerance"), grid.ny,
      grid.ntheta, counted(groups.group_size, "rank"), describe_bytes(demand.needed_bytes),
      describe_bytes(demand.node_bytes), groups.group_size < ranks ? "more ranks per case, " : ""));
}

}  // namespace gyroflux
