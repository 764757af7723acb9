#include "gyroflux/campaign/group_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <queue>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/evolution/rank_split.hpp"
#include "gyroflux/input/input_error.hpp"

namespace gyroflux {
namespace {

/// The predicted wall time when groups of `group_size` ranks take the cases, longest first.
double campaign_seconds(const std::vector<CaseEstimate>& cases, int ranks, int group_size) {
  std::map<std::array<int, 3>, double> rates;
  std::vector<double> durations;
  for (const CaseEstimate& estimate : cases) {
    const GridSpec& grid = estimate.finest;
    if (grid.ny == 0) continue;
    const auto [rate, is_new] = rates.try_emplace({grid.ny, grid.ntheta, grid.order});
    if (is_new) rate->second = point_step_seconds(grid, group_size);
    durations.push_back(estimate.point_steps * rate->second);
  }
  std::ranges::sort(durations, std::greater());
  std::priority_queue free_at(std::greater<>(), std::vector<double>(ranks / group_size));
  double end = 0;
  for (const double duration : durations) {
    const double finish = free_at.top() + duration;
    free_at.pop();
    free_at.push(finish);
    end = std::max(end, finish);
  }
  return end;
}

/// The group size, at most `ranks`, that the performance model expects to finish soonest.
int choose_group_size(const std::vector<CaseEstimate>& cases, int ranks) {
  int best = 1;
  double shortest = campaign_seconds(cases, ranks, 1);
  // Only the largest size for each number of groups is worth a look.
  for (int groups = ranks / 2; groups >= 1; groups = ranks / (ranks / groups + 1)) {
    const double seconds = campaign_seconds(cases, ranks, ranks / groups);
    // Messages may cost more than the model thinks, so a larger group must win clearly.
    if (seconds < 0.95 * shortest) {
      best = ranks / groups;
      shortest = seconds;
    }
  }
  return best;
}

}  // namespace

RankGroups choose_groups(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                         const Parameters& parameters, const std::vector<RankHome>& homes) {
  const int ranks = static_cast<int>(homes.size());
  std::vector<CaseEstimate> estimates;
  std::vector<double> bytes;
  for (const PlannedCase& planned : plan) {
    if (catalog.rungs[planned.id.rung].method != Method::Time) continue;
    estimates.push_back(planned.estimate);
    bytes.push_back(planned.estimate.bytes);
  }
  if (estimates.empty()) return {ranks, 1};
  std::ranges::sort(bytes, std::greater<>());

  const int wanted = parameters.parallel.ranks_per_case;
  if (wanted > ranks) {
    note(fmt::format("{} is {}, but the job has only {}; they work as one group",
                     parameters.place("parallel.ranks_per_case"), wanted, counted(ranks, "rank")));
  }
  RankGroups groups{
      ranks, std::clamp(wanted > 0 ? wanted : choose_group_size(estimates, ranks), 1, ranks)};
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
