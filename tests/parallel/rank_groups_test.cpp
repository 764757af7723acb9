#include "gyroflux/parallel/rank_groups.hpp"

#include <gtest/gtest.h>

namespace gyroflux {
namespace {

TEST(RankGroups, EveryRankIsInOneGroupOfAboutTheSizeAsked) {
  for (int ranks = 1; ranks <= 70; ++ranks) {
    for (int size = 1; size <= ranks; ++size) {
      const RankGroups groups{ranks, size};
      int rank = 0;
      for (int group = 0; group < groups.count(); ++group) {
        EXPECT_EQ(groups.leader_of(group), rank);
        EXPECT_GE(2 * groups.size_of(group), size);
        EXPECT_LT(2 * groups.size_of(group), 3 * size);
        for (int i = 0; i < groups.size_of(group); ++i) EXPECT_EQ(groups.group_of(rank++), group);
      }
      EXPECT_EQ(rank, ranks);
    }
  }
}

TEST(RankGroups, MemoryCountsTheLargestCasesThatMayShareANode) {
  const std::vector<RankHome> two_nodes = {{0, 100}, {0, 100}, {2, 80}, {2, 80}};
  const MemoryDemand apart = worst_memory_demand({4, 1}, two_nodes, {70, 20, 20});
  EXPECT_EQ(apart.needed_bytes, 90);
  EXPECT_EQ(apart.node_bytes, 80);
  EXPECT_EQ(worst_memory_demand({4, 2}, two_nodes, {70, 20, 20}).needed_bytes, 70);
  EXPECT_EQ(worst_memory_demand({4, 4}, two_nodes, {70, 20, 20}).needed_bytes, 35);
}

}  // namespace
}  // namespace gyroflux
