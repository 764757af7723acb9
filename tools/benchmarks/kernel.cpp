// The time-domain kernel beside the core's peak, the plain PETSc solver and itself out of cache.
// On N ranks it also times the split grids and checks the performance model against them.
#include <fmt/core.h>
#include <mpi.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <functional>
#include <memory>
#include <thread>

#include "evolution/plain_solver.hpp"
#include "evolution/random_field.hpp"
#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/evolution/rank_split.hpp"

namespace {

using namespace gyroflux;

/// Does some work and returns how many units of it that was.
using Work = std::function<double()>;

template <int Lanes>
[[gnu::always_inline]] inline double multiply_adds() {
  typedef double Vector __attribute__((vector_size(8 * Lanes)));  // NOLINT(modernize-use-using)
  constexpr int chains = 12;
  constexpr int repeats = 3'000'000;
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

double peak_operations() {
#ifdef __x86_64__
  if (widest_instructions() == Instructions::Avx512) return avx512_operations();
  if (widest_instructions() == Instructions::Avx2) return avx2_operations();
#endif
  return multiply_adds<2>();
}

int steps_to_time(const GridSpec& grid) { return std::max(2, 2'000'000 / (grid.ny * grid.ntheta)); }

Work stepping(MPI_Comm comm, const GridSpec& spec, double a, RankSplit split = {1, 1}) {
  const Grid grid(spec, a);
  const auto evolver = std::make_shared<Evolver>(comm, grid, split, 2, 0.1);
  SourceWeights weights{};
  weights[0][0] = 1;
  const SourcePatch patch = point_source(grid, 6, weights);
  const double dt = stable_time_step(grid, 2, 0.1);
  return [=] {
    const Source source = [&](double) { return SourceValue{&patch, 1}; };
    for (int n = 0; n < steps_to_time(grid); ++n) evolver->step(0, dt, source);
    return 1.0 * steps_to_time(grid) * grid.ny * grid.ntheta;
  };
}

Work plain_stepping(const GridSpec& spec, double a) {
  const Grid grid(spec, a);
  const auto solver = std::make_shared<testing::PlainSolver>(grid, 2, 0.1);
  std::mt19937 random(1);
  const BlockField field = testing::random_field(grid, random);
  return [=] {
    solver->evolve(field, stable_time_step(grid, 2, 0.1), 50);
    return 50.0 * grid.ny * grid.ntheta;
  };
}

/// A barrier at which ranks sleep, so that a lone rank is timed undisturbed.
void wait_for_all(MPI_Comm comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  MPI_Barrier(comm);
}

/// The median nanoseconds per unit of each piece of work, timed in turn. An empty one is skipped.
std::vector<double> medians(MPI_Comm comm, const std::vector<Work>& works) {
  constexpr int rounds = 15;
  std::vector<std::vector<double>> times(works.size(), std::vector<double>(rounds));
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t n = 0; n < works.size(); ++n) {
      wait_for_all(comm);
      const double start = MPI_Wtime();
      const double units = works[n] ? works[n]() : 1;
      times[n][round] = 1e9 * (MPI_Wtime() - start) / units;
    }
  }
  std::vector<double> middle;
  for (std::vector<double>& samples : times) {
    std::sort(samples.begin(), samples.end());
    middle.push_back(samples[rounds / 2]);
  }
  return middle;
}

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * usage.ru_maxrss;
}

constexpr GridSpec paper_grid{4800, 400, 6, 10};

void one_core() {
  fmt::print("{} instructions; times are ns per point and step\n", name(widest_instructions()));
  for (const double a : {0.0, 0.9}) {
    const GridSpec grid{160, 32, 8, 10};
    const auto t = medians(MPI_COMM_SELF, {peak_operations, stepping(MPI_COMM_SELF, grid, a),
                                           plain_stepping(grid, a)});
    fmt::print("a = {}, 160 x 32, order 8: {:.1f}; {:.0f}% of the peak of {:.1f} Gflop/s; ", a,
               t[1], 100 * 800 * t[0] / t[1], 1 / t[0]);
    fmt::print("{:.1f} times as fast as the plain solver ({:.0f})\n", t[2] / t[1], t[2]);
  }
  const double before = peak_bytes();
  const auto t = medians(MPI_COMM_SELF, {stepping(MPI_COMM_SELF, {160, 32, 6, 10}, 0),
                                         stepping(MPI_COMM_SELF, paper_grid, 0)});
  fmt::print("4800 x 400, order 6: {:.1f}; {:.2f} times the time in cache ({:.1f}); ", t[1],
             t[1] / t[0], t[0]);
  fmt::print("{:.0f} bytes per point\n", (peak_bytes() - before) / (4800 * 400));
}

void scaling(int rank, int ranks) {
  for (const GridSpec& grid :
       {GridSpec{64, 20, 10, 10}, GridSpec{160, 32, 8, 10}, GridSpec{320, 64, 8, 10}, paper_grid}) {
    for (const RankSplit split : {RankSplit{ranks, 1}, RankSplit{1, ranks}}) {
      if (!fits(grid, split)) continue;
      const auto t = medians(MPI_COMM_WORLD, {rank == 0 ? stepping(MPI_COMM_SELF, grid, 0) : Work(),
                                              stepping(MPI_COMM_WORLD, grid, 0, split)});
      if (rank != 0) continue;
      const double per_point = 1e9 / (grid.ny * grid.ntheta);
      fmt::print("{} x {}, order {}: 1 rank {:.1f} (model {:.1f}); {} x {} ranks {:.1f} ", grid.ny,
                 grid.ntheta, grid.order, t[0], per_point * step_seconds(grid, {1, 1}), split.y,
                 split.theta, t[1]);
      fmt::print("(model {:.1f}); {:.2f} times as fast\n", per_point * step_seconds(grid, split),
                 t[0] / t[1]);
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  {
    const PetscSession petsc(false);
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    if (ranks == 1) {
      one_core();
    } else {
      scaling(rank, ranks);
    }
  }
  MPI_Finalize();
}
