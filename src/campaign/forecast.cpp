#include "gyroflux/campaign/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/evolution/petsc_session.hpp"

namespace gyroflux {
namespace {

// Rank zero's time to plan, receive and store, as tools/benchmarks/rank_zero.cpp measures it. That
// for the rows by mode grows with the solver's own time.
constexpr double seconds_per_case = 2e-5;
constexpr double share_for_bulk = 0.08;

/// More ranks than this can only wait: for rank zero, or for the longest case.
double usable_ranks(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                    const Parameters& parameters) {
  const double all = total_core_seconds(plan);
  const bool keeps_modes = catalog.keeps_bulk && any_kind(catalog, &KindTraits::has_elements);
  double shortest = seconds_per_case * static_cast<double>(plan.size());
  if (keeps_modes && parameters.solver.method == Method::Frequency)
    shortest += share_for_bulk * all;
  const auto wait_for = [&](const CaseEstimate& estimate) {
    const GridSpec& grid = estimate.finest;
    const int given = parameters.parallel.ranks_per_case;
    const RankSplit split = grid.ny > 0
                                ? widest_split(grid, given > 0 ? given : grid.ny * grid.ntheta)
                                : RankSplit{1, 1};
    shortest = std::max(shortest, estimate.core_seconds / (split.y * split.theta));
  };
  for (const PlannedCase& planned : plan) {
    if (planned.estimate.pieces.empty()) wait_for(planned.estimate);
    std::ranges::for_each(planned.estimate.pieces, wait_for);
  }
  return std::max(1.0, std::ceil(all / shortest));
}

std::string describe_links(const RankGroups& groups, const PlannedRanks& ranks) {
  int within = 0;
  int between = 0;
  for (int group = 0; group < groups.count(); ++group) {
    if (groups.size_of(group) > 1) ++(groups.spans_nodes(group) ? between : within);
  }
  if (within + between == 0) return "no grid is split";
  const auto cost = [](const LinkCosts& link, const char* where) {
    return fmt::format("{:.3g} microseconds a neighbour and {:.2g} a ghost point {}",
                       1e6 * link.neighbour, 1e6 * link.ghost, where);
  };
  return fmt::format("each step of a split grid {} {}{}{}{}",
                     ranks.is_measured ? "was measured to cost" : "is assumed to cost",
                     within > 0 ? cost(ranks.costs.within_node, "within a node") : "",
                     within > 0 && between > 0 ? ", and " : "",
                     between > 0 ? cost(ranks.costs.between_nodes, "between nodes") : "",
                     ranks.is_measured ? "" : "; under mpirun or srun, --check measures that");
}

}  // namespace

PlannedRanks assumed_ranks(int ranks, int nodes) {
  const int each = (ranks + nodes - 1) / nodes;
  PlannedRanks planned;
  for (int rank = 0; rank < ranks; ++rank) {
    planned.homes.push_back({rank / each * each, std::numeric_limits<double>::max() / 1e20});
  }
  return planned;
}

PlannedRanks measured_ranks(World& world, bool has_grids) {
  PlannedRanks planned{gather_homes(world), {}, true};
  if (has_grids && world.size() > 1) {
    const PetscSession petsc(false);
    planned.costs = measure_rank_costs(MPI_COMM_WORLD);
  }
  return planned;
}

void note_forecast(const Catalog& catalog, const std::vector<PlannedCase>& plan,
                   const Parameters& parameters, const PlannedRanks& ranks) {
  if (!(total_core_seconds(plan) > 0)) return;
  const double usable = usable_ranks(catalog, plan, parameters);
  const auto count = static_cast<double>(ranks.homes.size());
  if (count == 1) {
    return note(
        fmt::format("this assumes one rank, as fast as this processor; the work can use about {}, "
                    "and --ranks N "
                    "foretells a job of N",
                    counted(static_cast<std::size_t>(usable), "rank")));
  }
  const RankGroups groups(ranks.homes,
                          choose_groups(catalog, plan, parameters, ranks.homes, ranks.costs));
  const double seconds = std::max(campaign_seconds(time_domain_estimates(catalog, plan), groups,
                                                   ranks.costs, parameters.parallel.split),
                                  total_core_seconds(plan) / std::min(usable, count));
  note(fmt::format("estimated wall time: {} on {} of {}, in {}; {}", describe_duration(seconds),
                   counted(ranks.homes.size(), "rank"), counted(count_nodes(ranks.homes), "node"),
                   counted(groups.count(), "group"), describe_links(groups, ranks)));
  if (count > usable) {
    note(fmt::format("warning: this work can use only about {:.0f} of the {:.0f} ranks", usable,
                     count));
  }
}

}  // namespace gyroflux
