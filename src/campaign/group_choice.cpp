#include "gyroflux/campaign/group_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/input/input_error.hpp"

namespace gyroflux {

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
