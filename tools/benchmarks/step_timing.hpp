#pragma once

#include <mpi.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/parallel/waiting.hpp"

namespace gyroflux {

/// Does some work and returns how many units of it that was.
using Work = std::function<double()>;

inline constexpr GridSpec paper_grid{4800, 400, 6, 10};

inline int steps_to_time(const GridSpec& grid) {
  return std::max(1, 500'000 / (grid.ny * grid.ntheta));
}

inline Work stepping(MPI_Comm comm, const GridSpec& spec, double a, RankSplit split = {1, 1},
                     const Tuning& tuning = {}) {
  const Grid grid(spec, a);
  const auto evolver = std::make_shared<Evolver>(comm, grid, split, 2, 0.1, tuning);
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

/// The median nanoseconds per unit of each piece of work, timed in turn. The first may be for one
/// rank alone, and empty on the others.
inline std::vector<double> medians(MPI_Comm comm, const std::vector<Work>& works) {
  constexpr int rounds = 41;
  std::vector<std::vector<double>> times(works.size(), std::vector<double>(rounds));
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t n = 0; n < works.size(); ++n) {
      // Idle ranks sleep, so that a lone one is timed undisturbed.
      MPI_Request request = MPI_REQUEST_NULL;
      MPI_Ibarrier(comm, &request);
      sleep_until_complete(request);
      MPI_Barrier(comm);
      const double start = MPI_Wtime();
      const double units = works[n] ? works[n]() : 1;
      if (n > 0) MPI_Barrier(comm);  // the slowest rank counts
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

}  // namespace gyroflux
