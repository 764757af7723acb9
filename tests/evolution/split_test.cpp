#include <gtest/gtest.h>

#include <cstdlib>

#include "evolution/random_field.hpp"
#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/rank_split.hpp"
#include "gyroflux/parallel/shared_memory.hpp"

namespace gyroflux::testing {
namespace {

int world_size() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

void expect_split_equals_one_rank(const Grid& grid, RankSplit split, std::mt19937& random,
                                  const Tuning& tuning = {}) {
  const int m = 3;
  const double dt = stable_time_step(grid, m, 0.2);
  const BlockField start = random_field(grid, random);
  // It covers all but the rim of the grid, so it lies astride every rank boundary.
  const GridBlock covered{1, 1, grid.ny - 2, grid.ntheta - 2};
  const SourcePatch patch{covered, random_values(covered.points(), random)};
  const Source source = [&](double tau) { return SourceValue{&patch, 1 + tau}; };

  Evolver whole(MPI_COMM_SELF, grid, {1, 1}, m, 0.2);
  Evolver shared(MPI_COMM_WORLD, grid, split, m, 0.2, tuning);
  whole.set_field(start);
  shared.set_field(part_of(start, shared.block()));
  for (int step = 0; step < 4; ++step) {
    whole.step(step * dt, dt, source);
    shared.step(step * dt, dt, source);
  }
  int points = shared.block().points();
  MPI_Allreduce(MPI_IN_PLACE, &points, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  EXPECT_EQ(points, grid.ny * grid.ntheta);
  EXPECT_LT(relative_distance(shared.field(), part_of(whole.field(), shared.block())), 1e-14)
      << grid.ny << " x " << grid.ntheta << " at order " << grid.order << " on " << split.y << " x "
      << split.theta;
}

TEST(Split, EverySplitThatTheRanksAllowGivesTheFieldOfOneRank) {
  std::mt19937 random(3);
  for (int y = 1; y <= world_size(); ++y) {
    for (int theta = 1; y * theta <= world_size(); ++theta) {
      for (const int order : {4, 6, 8, 10}) {
        const int ny = std::max(y * fewest_rows(order), order + 4);
        const int ntheta = std::max(theta * fewest_columns(order), order + 4);
        expect_split_equals_one_rank(Grid({ny, ntheta, order, 10}, 0), {y, theta}, random);
        expect_split_equals_one_rank(Grid({ny + 41, ntheta + 27, order, 6}, 0.7), {y, theta},
                                     random);
      }
    }
  }
}

// Large blocks take their cores through all stages at once, ahead of their edges.
TEST(Split, BlocksBeyondTheCacheGiveTheSameField) {
  std::mt19937 random(6);
  for (const RankSplit split : {RankSplit{2, 1}, {1, 2}, {2, 2}, {3, 2}, {2, 3}}) {
    if (split.y * split.theta > world_size()) continue;
    for (const int order : {4, 10}) {
      const Grid grid({251 * split.y, 133 * split.theta, order, 10}, 0.5);
      expect_split_equals_one_rank(grid, split, random, {.caches = {16 << 10, 128 << 10}});
    }
  }
}

TEST(Split, MemoryThatOneRankCannotHaveIsSharedByNone) {
  EXPECT_NE(SharedMemory(MPI_COMM_WORLD, 4096).data(), nullptr);
  EXPECT_EQ(SharedMemory(MPI_COMM_WORLD, std::size_t{1} << 62).data(), nullptr);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == world_size() - 1) setenv("GYROFLUX_SHARED_MEMORY", "off", 1);
  EXPECT_EQ(SharedMemory(MPI_COMM_WORLD, 4096).data(), nullptr);
  unsetenv("GYROFLUX_SHARED_MEMORY");
}

// As between nodes.
TEST(Split, MessagesInPlaceOfSharedMemoryGiveTheSameField) {
  std::mt19937 random(7);
  setenv("GYROFLUX_SHARED_MEMORY", "off", 1);
  for (const RankSplit split : {RankSplit{2, 1}, {1, 2}, {3, 2}, {2, 3}}) {
    if (split.y * split.theta > world_size()) continue;
    expect_split_equals_one_rank(Grid({61, 43, 6, 10}, 0.5), split, random);
  }
  unsetenv("GYROFLUX_SHARED_MEMORY");
}

TEST(Split, ChosenSplitsFitTheGrid) {
  const GridSpec grid{60, 20, 8, 10};
  EXPECT_EQ(best_split(grid, 13).y, 0);
  for (int ranks = 1; ranks <= 100; ++ranks) {
    const RankSplit split = widest_split(grid, ranks);
    EXPECT_TRUE(fits(grid, split));
    EXPECT_LE(split.y * split.theta, ranks);
    EXPECT_GE(split.y * split.theta, std::min(ranks, 10));
  }
}

}  // namespace
}  // namespace gyroflux::testing
