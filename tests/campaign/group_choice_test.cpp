#include "gyroflux/campaign/group_choice.hpp"

#include <gtest/gtest.h>

namespace gyroflux {
namespace {

std::vector<CaseEstimate> cases(int count, double core_seconds) {
  return std::vector(
      count, CaseEstimate{.finest = {96, 32, 10, 10}, .runs = 1, .core_seconds = core_seconds});
}

// The costs are far from any kernel's time, so no timing can change an answer.
TEST(GroupChoice, SplitsGridsOnlyWhereThatPays) {
  EXPECT_EQ(choose_group_size(cases(1, 100), 4, {}), 4);
  EXPECT_EQ(choose_group_size(cases(2, 100), 4, {}), 2);
  EXPECT_EQ(choose_group_size(cases(40, 100), 4, {}), 1);
  EXPECT_EQ(choose_group_size(cases(1, 0.05), 4, {}), 1);
  EXPECT_EQ(choose_group_size(cases(1, 100), 4, {.neighbour = 1}), 1);
  EXPECT_EQ(choose_group_size(cases(1, 100), 4, {.ghost = 1}), 1);
  EXPECT_EQ(choose_group_size(cases(1, 100), 4, {.setup = 100}), 1);
  EXPECT_EQ(choose_group_size(cases(1, 100), 2, {.crowding = 2}), 1);
}

}  // namespace
}  // namespace gyroflux
