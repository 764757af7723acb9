#pragma once

#include <vector>

#include "gyroflux/parallel/world.hpp"

namespace gyroflux {

/// Where one rank runs.
struct RankHome {
  int node = 0;           ///< the lowest rank on its node
  double node_bytes = 0;  ///< the memory that the job may use there
};

/// Collective. The homes of all ranks.
std::vector<RankHome> gather_homes(const World& world);

/// How ranks form groups. Those of one node are taken together, in their order.
struct GroupRule {
  int size = 1;
  bool within_nodes = false;  ///< whether each node forms its groups by itself
};

/// The ranks in groups, each of which takes one case at a time. Left-over ranks form a last,
/// smaller group if they are at least half of one, and otherwise join the last group.
class RankGroups {
 public:
  RankGroups(const std::vector<RankHome>& homes, GroupRule rule);

  int ranks() const { return static_cast<int>(group_of_.size()); }
  int count() const { return static_cast<int>(members_.size()); }
  int group_of(int rank) const { return group_of_[rank]; }
  /// In rising order. Rank zero is in group zero.
  const std::vector<int>& members(int group) const { return members_[group]; }
  int leader_of(int group) const { return members_[group].front(); }
  int size_of(int group) const { return static_cast<int>(members_[group].size()); }
  bool spans_nodes(int group) const { return spans_nodes_[group]; }

 private:
  std::vector<std::vector<int>> members_;
  std::vector<int> group_of_;
  std::vector<bool> spans_nodes_;
};

int count_nodes(const std::vector<RankHome>& homes);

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
