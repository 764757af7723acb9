#include "gyroflux/campaign/group_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <queue>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

/// A timing is uncertain and takes time itself, so split grids must win clearly.
constexpr double clear_gain = 0.85;
constexpr double least_saving = 0.15;  // seconds

/// Only the largest size for each number of groups is worth a look. Groups within a node come
/// first, so that those across nodes must beat them.
std::vector<GroupRule> candidates(const std::vector<RankHome>& homes) {
  std::map<int, int> ranks_by_node;
  int most = 0;
  for (const RankHome& home : homes) most = std::max(most, ++ranks_by_node[home.node]);
  std::vector<GroupRule> rules;
  for (const bool within_nodes : {true, false}) {
    const int ranks = within_nodes ? most : static_cast<int>(homes.size());
    for (int groups = ranks / 2; groups >= 1; groups = ranks / (ranks / groups + 1)) {
      if (within_nodes || ranks / groups > most) rules.push_back({ranks / groups, within_nodes});
    }
  }
  return rules;
}

}  // namespace

double campaign_seconds(const std::vector<CaseEstimate>& cases, const RankGroups& groups,
                        const RankCosts& costs, RankSplit given_split) {
  std::vector<const CaseEstimate*> order;
  for (const CaseEstimate& estimate : cases) {
    if (estimate.runs > 0) order.push_back(&estimate);
  }
  std::ranges::sort(order, std::greater(), &CaseEstimate::core_seconds);
  using Turn = std::pair<double, int>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> free_at;
  for (int group = 0; group < groups.count(); ++group) free_at.emplace(0, group);
  std::map<std::array<int, 6>, double> shares;  // of the time on one rank
  double end = 0;
  double busy = 0;
  for (const CaseEstimate* estimate : order) {
    const auto [start, group] = free_at.top();
    const GridSpec& grid = estimate->finest;
    const bool is_kerr = estimate->is_kerr;
    const int size = groups.size_of(group);
    const LinkCosts& link = costs.link(groups.spans_nodes(group));
    const auto [share, is_new] = shares.try_emplace(
        {grid.ny, grid.ntheta, grid.order, is_kerr, size, groups.spans_nodes(group)});
    if (is_new) {
      share->second =
          grid.ny > 0 ? step_seconds(grid, is_kerr, usable_split(grid, size, given_split), link) /
                            step_seconds(grid, is_kerr)
                      : 1;
    }
    const double duration =
        estimate->core_seconds * share->second + (size > 1 ? estimate->runs * link.setup : 0);
    free_at.pop();
    free_at.emplace(start + duration, group);
    end = std::max(end, start + duration);
    busy += duration * size;
  }
  if (end == 0 || groups.ranks() == 1) return end;
  return end * std::lerp(1.0, costs.crowding, (busy / end - 1) / (groups.ranks() - 1));
}

std::vector<CaseEstimate> time_domain_estimates(const Catalog& catalog,
                                                const std::vector<PlannedCase>& plan) {
  std::vector<CaseEstimate> estimates;
  for (const PlannedCase& planned : plan) {
    if (catalog.rungs[planned.id.rung].method != Method::Time) continue;
    const std::vector<CaseEstimate>& pieces = planned.estimate.pieces;
    if (pieces.empty()) estimates.push_back(planned.estimate);
    estimates.insert(estimates.end(), pieces.begin(), pieces.end());
  }
  return estimates;
}

GroupRule quickest_groups(const std::vector<CaseEstimate>& cases,
                          const std::vector<RankHome>& homes, const RankCosts& costs) {
  GroupRule best;
  double shortest = campaign_seconds(cases, {homes, best}, costs);
  for (const GroupRule rule : candidates(homes)) {
    const double seconds = campaign_seconds(cases, {homes, rule}, costs);
    const bool is_of_new_kind = rule.within_nodes != best.within_nodes || best.size == 1;
    if (seconds < (is_of_new_kind ? clear_gain * shortest - least_saving : 0.95 * shortest)) {
      best = rule;
      shortest = seconds;
    }
  }
  return best;
}

bool may_split_grids(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                     const Parameters& parameters, const std::vector<RankHome>& homes) {
  return parameters.parallel.ranks_per_case == 0 &&
         quickest_groups(time_domain_estimates(catalog, plan), homes, {}).size > 1;
}

GroupRule choose_groups(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                        const Parameters& parameters, const std::vector<RankHome>& homes,
                        const std::optional<RankCosts>& costs) {
  const int ranks = static_cast<int>(homes.size());
  const std::vector<CaseEstimate> estimates = time_domain_estimates(catalog, plan);
  if (estimates.empty()) return {};
  std::vector<double> bytes(estimates.size());
  std::ranges::transform(estimates, bytes.begin(), &CaseEstimate::bytes);
  std::ranges::sort(bytes, std::greater<>());

  const int wanted = parameters.parallel.ranks_per_case;
  if (wanted > ranks) {
    note(fmt::format("{} is {}, but the job has only {}; they work as one group",
                     parameters.place("parallel.ranks_per_case"), wanted, counted(ranks, "rank")));
  }
  GroupRule rule = costs && wanted == 0 ? quickest_groups(estimates, homes, *costs)
                                        : GroupRule{std::clamp(wanted, 1, ranks)};
  MemoryDemand demand = worst_memory_demand({homes, rule}, homes, bytes);
  while (!demand.fits() && wanted == 0 && rule.size < ranks) {
    rule = {std::min(2 * rule.size, ranks)};
    demand = worst_memory_demand({homes, rule}, homes, bytes);
  }
  if (demand.fits()) return rule;

  const GridSpec grid = std::ranges::max(estimates, {}, &CaseEstimate::bytes).finest;
  throw InputError(fmt::format(
      "{}: grids of up to {} x {} on {} per case need {} on a node where the job may use {}; use "
      "{}more nodes or a smaller grid",
      parameters.place(parameters.solver.grid ? "solver.grid" : "solver.tolerance"), grid.ny,
      grid.ntheta, counted(rule.size, "rank"), describe_bytes(demand.needed_bytes),
      describe_bytes(demand.node_bytes), rule.size < ranks ? "more ranks per case, " : ""));
}

}  // namespace gyroflux
