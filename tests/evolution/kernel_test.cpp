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
        Evolver evolver(MPI_COMM_SELF, grid, {1, 1}, m, frequency, static_cast<Instructions>(set));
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
