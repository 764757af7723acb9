#include "gyroflux/parallel/rank_groups.hpp"

#include <gtest/gtest.h>

namespace gyroflux {
namespace {

TEST(RankGroups, EveryRankIsInOneGroupOfAboutTheSizeAsked) {
  for (int ranks = 1; ranks <= 70; ++ranks) {
    for (int size = 1; size <= ranks; ++size) {
      const RankGroups groups(std::vector<RankHome>(ranks), {size});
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

TEST(RankGroups, RanksThatAreDealtRoundTheNodesJoinThoseOfTheirOwn) {
  const std::vector<RankHome> homes = {{0}, {1}, {0}, {1}, {0}, {1}};
  const RankGroups threes(homes, {3});
  EXPECT_EQ(threes.members(0), (std::vector{0, 2, 4}));
  EXPECT_FALSE(threes.spans_nodes(0) || threes.spans_nodes(1));
  const RankGroups pairs(homes, {2});
  EXPECT_EQ(pairs.members(1), (std::vector{1, 4}));
  EXPECT_TRUE(pairs.spans_nodes(1));
  const RankGroups apart(homes, {2, true});
  ASSERT_EQ(apart.count(), 4);
  for (int group = 0; group < 4; ++group) EXPECT_FALSE(apart.spans_nodes(group));
}

TEST(RankGroups, MemoryCountsTheLargestCasesThatMayShareANode) {
  const std::vector<RankHome> two_nodes = {{0, 100}, {0, 100}, {2, 80}, {2, 80}};
  const MemoryDemand apart = worst_memory_demand({two_nodes, {1}}, two_nodes, {70, 20, 20});
  EXPECT_EQ(apart.needed_bytes, 90);
  EXPECT_EQ(apart.node_bytes, 80);
  EXPECT_EQ(worst_memory_demand({two_nodes, {2}}, two_nodes, {70, 20, 20}).needed_bytes, 70);
  EXPECT_EQ(worst_memory_demand({two_nodes, {4}}, two_nodes, {70, 20, 20}).needed_bytes, 35);
}

}  // namespace
}  // namespace gyroflux
