#pragma once

#include <vector>

#include "gyroflux/parallel/world.hpp"

namespace gyroflux {

/// The ranks in groups of neighbours, each of which takes one case at a time. Left-over ranks form
/// a last, smaller group if they are at least half of one, and otherwise join the last group.
struct RankGroups {
  int ranks = 1;
  int group_size = 1;  ///< at most `ranks`

  int count() const {
    return ranks / group_size + (2 * (ranks % group_size) >= group_size ? 1 : 0);
  }
  int group_of(int rank) const {
    return rank / group_size < count() ? rank / group_size : count() - 1;
  }
  int leader_of(int group) const { return group * group_size; }
  int size_of(int group) const {
    return group + 1 < count() ? group_size : ranks - leader_of(group);
  }
};

/// Where one rank runs.
struct RankHome {
  int node = 0;           ///< the lowest rank on its node
  double node_bytes = 0;  ///< the memory that the job may use there
};

/// Collective. The homes of all ranks, on rank zero.
std::vector<RankHome> gather_homes(const World& world);

struct MemoryDemand {
  double needed_bytes = 0;
  double node_bytes = 0;

  bool fits() const { return needed_bytes <= node_bytes; }
};

/// On the node that is worst off, if the largest of the cases run at the same time.
/// `case_bytes` is in falling order.
MemoryDemand worst_memory_demand(const RankGroups& groups, const std::vector<RankHome>& homes,
                                 const std::vector<double>& case_bytes);

}  // namespace gyroflux
