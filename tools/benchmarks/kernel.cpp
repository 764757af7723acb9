// The time-domain kernel beside the core's peak, the plain PETSc solver and itself out of cache.
#include <fmt/format.h>
#include <mpi.h>
#include <sys/resource.h>

#include <cstring>
#include <memory>

#include "evolution/plain_solver.hpp"
#include "evolution/random_field.hpp"
#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/petsc_session.hpp"
#include "step_timing.hpp"

namespace {

using namespace gyroflux;

template <int Lanes>
[[gnu::always_inline]] inline double multiply_adds() {
  typedef double Vector __attribute__((vector_size(8 * Lanes)));  // NOLINT(modernize-use-using)
  constexpr int chains = 12;
  constexpr int repeats = 1'500'000;
  volatile double seed = 0.5;
  const Vector half = Vector{} + seed;
  Vector sums[chains];
  for (int k = 0; k < chains; ++k) sums[k] = half * (k + seed);
  for (int n = 0; n < repeats; ++n) {
#pragma GCC unroll 12
    for (Vector& sum : sums) sum = sum * half + half;
  }
  double lanes[chains * Lanes];
  std::memcpy(lanes, sums, sizeof(sums));
  for (const double lane : lanes) seed = seed + lane;
  return 2.0 * Lanes * chains * repeats;
}

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] double avx2_operations() { return multiply_adds<4>(); }
[[gnu::target("avx512f,fma")]] double avx512_operations() { return multiply_adds<8>(); }
#endif

Work peak_of([[maybe_unused]] Instructions instructions) {
#ifdef __x86_64__
  if (instructions == Instructions::Avx512) return avx512_operations;
  if (instructions == Instructions::Avx2) return avx2_operations;
#endif
  return [] { return multiply_adds<2>(); };
}

Work plain_stepping(const GridSpec& spec, double a) {
  const Grid grid(spec, a);
  const auto solver = std::make_shared<testing::PlainSolver>(grid, 2, 0.1);
  std::mt19937 random(1);
  const BlockField field = testing::random_field(grid, random);
  return [=] {
    solver->evolve(field, stable_time_step(grid, 2, 0.1), 25);
    return 25.0 * grid.ny * grid.ntheta;
  };
}

/// The least traffic that a step of the paper's grid can have: its field is read and written once.
Work streaming() {
  constexpr int points = paper_grid.ny * paper_grid.ntheta;
  return [field = std::make_shared<std::vector<double>>(4 * points)] {
    for (double& value : *field) value += 1;
    return points;
  };
}

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * usage.ru_maxrss;
}

void in_cache(Instructions instructions) {
  const GridSpec grid{160, 32, 8, 10};
  for (const double a : {0.0, 0.9}) {
    const auto t = medians(MPI_COMM_SELF, {peak_of(instructions),
                                           stepping(MPI_COMM_SELF, grid, a, {1, 1}, {instructions}),
                                           plain_stepping(grid, a)});
    fmt::print("{}, a = {}, 160 x 32, order 8: {:.1f}; {:.0f}% of the peak of {:.1f} Gflop/s; ",
               name(instructions), a, t[1], 100 * 800 * t[0] / t[1], 1 / t[0]);
    fmt::print("{:.1f} times as fast as the plain solver ({:.0f})\n", t[2] / t[1], t[2]);
  }
}

void out_of_cache(Instructions instructions) {
  const Tuning tuning{instructions};
  const auto t =
      medians(MPI_COMM_SELF, {stepping(MPI_COMM_SELF, {160, 32, 6, 10}, 0, {1, 1}, tuning),
                              stepping(MPI_COMM_SELF, paper_grid, 0, {1, 1}, tuning), streaming()});
  fmt::print("{}, 4800 x 400, order 6: {:.1f}; {:.2f} times the time in cache ({:.1f}); ",
             name(instructions), t[1], t[1] / t[0], t[0]);
  fmt::print("one pass over its field takes {:.1f}\n", t[2]);
}

void one_core() {
  const Caches caches = own_caches();
  fmt::print("caches of {} and {} kB; times are ns per point and step\n", caches.first_level >> 10,
             caches.second_level >> 10);
  const double before = peak_bytes();
  stepping(MPI_COMM_SELF, paper_grid, 0)();
  fmt::print("{:.0f} bytes per point\n", (peak_bytes() - before) / (4800 * 400));
  for (int set = static_cast<int>(widest_instructions()); set >= 0; --set) {
    in_cache(static_cast<Instructions>(set));
    out_of_cache(static_cast<Instructions>(set));
  }
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  {
    const PetscSession petsc(false);
    one_core();
  }
  MPI_Finalize();
}
