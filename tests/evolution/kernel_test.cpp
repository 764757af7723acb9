#include <gtest/gtest.h>

#include "evolution/plain_solver.hpp"
#include "evolution/random_field.hpp"
#include "gyroflux/evolution/evolver.hpp"

namespace gyroflux::testing {
namespace {

// Random data and a source that varies within a step test every weight and the nested form of RK4.
TEST(Kernel, EqualsPlainRungeKuttaForEveryOrderAndInstructionSet) {
  std::mt19937 random(1);
  int m = 0;
  for (const int order : {4, 6, 8, 10}) {
    for (const double a : {0.0, 0.9, -0.5}) {
      ++m;
      // The third is large enough to be swept in trailing bands and in strips.
      const int extra = a < 0 ? 160 : 0;
      const Grid grid({40 + m + extra, 14 + m + extra, order, 8}, a);
      const double frequency = 0.05 * m;
      const double dt = stable_time_step(grid, m, frequency);
      const BlockField start = random_field(grid, random);
      const SourcePatch patch{{11, 3, 7, 9}, random_values(63, random)};
      const auto amplitude = [](double tau) { return std::cos(3 * tau); };
      PlainSolver plain(grid, m, frequency, [&](double tau, int row, int column) {
        const bool inside = patch.block.owns(row, column);
        return inside ? amplitude(tau) * patch.values[(row - 11) * 9 + column - 3] : 0;
      });
      const BlockField expected = plain.evolve(start, dt, 5);

      for (int set = 0; set <= static_cast<int>(widest_instructions()); ++set) {
        Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, m, frequency,
                        {static_cast<Instructions>(set)});
        evolver.set_field(start);
        for (int step = 0; step < 5; ++step) {
          evolver.step(step * dt, dt, [&](double tau) {
            return SourceValue{&patch, amplitude(tau)};
          });
        }
        EXPECT_LT(relative_distance(evolver.field(), expected), 1e-12)
            << "order " << order << ", a = " << a << ", instruction set " << set;
      }
    }
  }
}

// Small caches bring on the trailing bands, and the sliding of their stages.
TEST(Kernel, TheSizesOfTheCachesChangeNoBit) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 24; ++trial) {
    const auto draw = [&](int low, int high) {
      return std::uniform_int_distribution(low, high)(random);
    };
    const Grid grid({draw(30, 700), draw(14, 90), 4 + 2 * (trial % 4), 8}, 0.3 * (trial % 3));
    const BlockField start = random_field(grid, random);
    const SourcePatch patch{{0, 0, grid.ny, grid.ntheta},
                            random_values(grid.ny * grid.ntheta, random)};
    const auto evolved = [&](const Caches& caches) {
      Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, trial, 0.1, {widest_instructions(), caches});
      evolver.set_field(start);
      const double dt = stable_time_step(grid, trial, 0.1);
      for (int step = 0; step < 2; ++step) {
        evolver.step(0, dt, [&](double) { return SourceValue{&patch, 1}; });
      }
      return evolver.field();
    };
    const Caches small{draw(1, 64) << 10, draw(1, 200) << 10};
    EXPECT_EQ(relative_distance(evolved(small), evolved({1L << 30, 1L << 30})), 0) << trial;
  }
}

// The choice between two sets of instructions is by the clock, so it must not show in any result.
TEST(Kernel, Avx2GivesTheBitsOfAvx512) {
  if (widest_instructions() != Instructions::Avx512) GTEST_SKIP() << "this processor lacks AVX-512";
  std::mt19937 random(5);
  for (const int order : {4, 6, 8, 10}) {
    for (const double a : {0.0, 0.9}) {
      const Grid grid({50, 17, order, 8}, a);
      const BlockField start = random_field(grid, random);
      const auto evolved = [&](const Tuning& tuning) {
        Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, 3, 0.1, tuning);
        evolver.set_field(start);
        evolver.step(0, stable_time_step(grid, 3, 0.1), {});
        return evolver.field();
      };
      EXPECT_EQ(relative_distance(evolved({Instructions::Avx2}), evolved({Instructions::Avx512})),
                0);
    }
  }
}

TEST(Kernel, NoticesAFieldThatIsNotFinite) {
  std::mt19937 random(2);
  const Grid grid({40, 16, 6, 10}, 0);
  Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, 2, 0);
  BlockField field = random_field(grid, random);
  evolver.set_field(field);
  EXPECT_TRUE(evolver.is_finite());
  field.pi.back() = missing;
  evolver.set_field(field);
  EXPECT_FALSE(evolver.is_finite());
}

}  // namespace
}  // namespace gyroflux::testing
