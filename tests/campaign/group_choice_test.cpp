#include "gyroflux/campaign/group_choice.hpp"

#include <gtest/gtest.h>

namespace gyroflux {
namespace {

std::vector<CaseEstimate> cases(int count, double core_seconds) {
  return std::vector(
      count, CaseEstimate{.finest = {96, 32, 10, 10}, .runs = 1, .core_seconds = core_seconds});
}

int size_on_one_node(const std::vector<CaseEstimate>& work, int ranks, const RankCosts& costs) {
  return quickest_groups(work, std::vector<RankHome>(ranks), costs).size;
}

// The costs are far from any kernel's time, so no timing can change an answer.
TEST(GroupChoice, SplitsGridsOnlyWhereThatPays) {
  EXPECT_EQ(size_on_one_node(cases(1, 100), 4, {}), 4);
  EXPECT_EQ(size_on_one_node(cases(2, 100), 4, {}), 2);
  EXPECT_EQ(size_on_one_node(cases(40, 100), 4, {}), 1);
  EXPECT_EQ(size_on_one_node(cases(1, 0.05), 4, {}), 1);
  EXPECT_EQ(size_on_one_node(cases(1, 100), 4, {.within_node = {.neighbour = 1}}), 1);
  EXPECT_EQ(size_on_one_node(cases(1, 100), 4, {.within_node = {.ghost = 1}}), 1);
  EXPECT_EQ(size_on_one_node(cases(1, 100), 4, {.within_node = {.setup = 100}}), 1);
  EXPECT_EQ(size_on_one_node(cases(1, 100), 2, {.crowding = 2}), 1);
}

TEST(GroupChoice, CrossesNodesOnlyOverAFastLink) {
  const std::vector<RankHome> homes = {{0}, {1}, {0}, {1}};
  EXPECT_EQ(quickest_groups(cases(1, 100), homes, {}).size, 4);
  const RankCosts slow{.between_nodes = {.neighbour = 1}};
  const GroupRule rule = quickest_groups(cases(1, 100), homes, slow);
  EXPECT_TRUE(rule.size == 2 && rule.within_nodes);
  EXPECT_GT(campaign_seconds(cases(1, 100), {homes, {4}}, slow), 1e4);
}

}  // namespace
}  // namespace gyroflux
