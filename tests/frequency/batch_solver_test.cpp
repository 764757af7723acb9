// The lanes against the scalar radial solutions and harmonics, with every instruction set.
#include "gyroflux/lanes/batch_solver.hpp"

#include <gtest/gtest.h>

#include "gyroflux/frequency/mode_rates.hpp"
#include "gyroflux/frequency/radial_overlap.hpp"
#include "support/random_bound_orbit.hpp"

namespace gyroflux {
namespace {

constexpr int intervals = 96;

ModeBatch random_batch(std::mt19937& random, const BoundOrbit& orbit, const ModeRates& rates,
                       int m) {
  const auto within = [&](int low, int high) {
    return std::uniform_int_distribution(low, high)(random);
  };
  ModeBatch batch{.l = std::max(m, 2) + within(0, 12), .count = within(1, batch_size)};
  for (int lane = 0; lane < batch.count; ++lane) {
    batch.k[lane] = orbit.cos_inclination < 1 ? within(-4, 6) : 0;
    batch.n[lane] = within(1, 25);
    batch.omega[lane] = rates.frequency(batch.k[lane], batch.n[lane]);
  }
  return batch;
}

BatchModes solved(SampledOrbit& orbit, int m, const ModeBatch& batch, Instructions instructions) {
  const auto solver = batch_solver(orbit, m, instructions);
  BatchModes modes;
  solver->prepare(batch);
  solver->integrate(intervals, modes);
  return modes;
}

TEST(BatchSolver, AgreesWithTheScalarSolverWithinItsErrors) {
  std::mt19937 random(23);
  for (int trial = 0; trial < 40; ++trial) {
    const BoundOrbit orbit = testing::random_bound_orbit(random, trial % 2 == 0, 0.7, 0.05, 50);
    SCOPED_TRACE(testing::describe(orbit));
    const int m = trial % 7;
    SampledOrbit samples(unvaried(orbit));
    ModeBatch batch = random_batch(random, orbit, ModeRates(samples, m), m);
    const BoundWorldline worldline(orbit);
    const RadialGrid grid(worldline, intervals);
    const auto source = (trial % 2 == 0 ? inclined_source : equatorial_source)(worldline, m);
    std::vector<SampledAmplitudes> expected;
    expected.reserve(batch.count);
    for (int lane = 0; lane < batch.count; ++lane) {
      const double omega = batch.omega[lane].value;
      const Spheroidal harmonic = spheroidal_harmonic(batch.l, m, orbit.a * omega);
      source->choose_mode(batch.k[lane], omega, harmonic);
      expected.push_back(RadialOverlap(orbit.a, m, omega, harmonic.lambda, grid)
                             .amplitudes(grid, batch.n[lane], *source));
    }
    for (int set = 0; set <= static_cast<int>(widest_instructions()); ++set) {
      for (const double precision : {machine_epsilon, 1e-11, 1e-6}) {
        batch.precision = precision;
        const BatchModes modes = solved(samples, m, batch, static_cast<Instructions>(set));
        const auto expect_near = [&](const BatchAmplitude& own, const SampledAmplitude& plain) {
          EXPECT_LE(std::abs(own.value - plain.value),
                    plain.round_off + own.round_off + precision * own.reach)
              << "set " << set << ", precision " << precision;
        };
        for (int lane = 0; lane < batch.count; ++lane) {
          expect_near(modes[lane].infinity, expected[lane].infinity);
          expect_near(modes[lane].horizon, expected[lane].horizon);
        }
      }
    }
  }
}

// At a omega near l the spherical harmonics mix strongly, and the iteration may take another pair.
TEST(BatchSolver, FindsTheHarmonicsAndTheirSlopesAtAnyFrequency) {
  SampledOrbit samples(
      spin_variation(testing::bound_orbit(0.999, 0, 3, 0.2, 0.9), HeldFixed::TurningPoints));
  for (int set = 0; set <= static_cast<int>(widest_instructions()); ++set) {
    for (const auto& [l, m] : {std::pair{2, 2}, {3, 0}, {9, 4}, {40, 11}}) {
      ModeBatch batch{.l = l, .count = batch_size};
      for (int lane = 0; lane < batch_size; ++lane)
        batch.omega[lane] = {(lane - 3.5) * (1 + 0.1 * l), 1};
      const BatchModes modes = solved(samples, m, batch, static_cast<Instructions>(set));
      for (int lane = 0; lane < batch_size; ++lane) {
        const auto lambda = [&, l = l, m = m](double shift) {
          return spheroidal_harmonic(l, m, 0.999 * (batch.omega[lane].value + shift)).lambda;
        };
        EXPECT_NEAR(modes[lane].lambda.value, lambda(0), 1e-10);
        EXPECT_NEAR(modes[lane].lambda.slope, (lambda(1e-4) - lambda(-1e-4)) / 2e-4, 1e-6);
      }
    }
  }
}

}  // namespace
}  // namespace gyroflux
