#include "gyroflux/evolution/step_model.hpp"

#include <algorithm>
#include <array>

#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/kernel_speed.hpp"
#include "gyroflux/parallel/waiting.hpp"

namespace gyroflux {
namespace {

constexpr int order = 10;
constexpr int rows_per_rank = 48;
constexpr int steps = 24;
constexpr int rounds = 5;

/// Ranks that come early sleep, and so leave a lone one undisturbed.
void meet(MPI_Comm comm) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &request);
  sleep_until_complete(request);
  MPI_Barrier(comm);
}

/// Per step, until the slowest rank of `comm` is done.
double time_steps(MPI_Comm comm, Evolver& evolver) {
  meet(comm);
  const double start = MPI_Wtime();
  for (int n = 0; n < steps; ++n) evolver.step(0, 0, {});
  // The clock stops first, or a slow link's latency would pass for crowding.
  double seconds = (MPI_Wtime() - start) / steps;
  MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, comm);
  return seconds;
}

struct Timing {
  SplitLoad load;
  double crowding = 1;
  double exchange = 0;
  double setup = 0;
};

Timing time_split(MPI_Comm comm, int columns) {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &ranks);
  const Grid whole({rows_per_rank * ranks, columns, order, 10}, 0);
  Evolver apart(MPI_COMM_SELF, Grid({rows_per_rank, columns, order, 10}, 0), {1, 1}, 2, 0);
  meet(comm);
  const double start = MPI_Wtime();
  Evolver joined(comm, whole, {ranks, 1}, 2, 0);
  const double setup = MPI_Wtime() - start;
  std::array<std::array<double, rounds>, 3> seconds{};
  auto& [alone, busy, split] = seconds;
  for (int round = 0; round < rounds; ++round) {
    if (rank == 0) alone[round] = time_steps(MPI_COMM_SELF, apart);
    busy[round] = time_steps(comm, apart);
    split[round] = time_steps(comm, joined);
  }
  for (auto& samples : seconds) std::ranges::sort(samples);
  constexpr int median = rounds / 2;
  return {split_load(whole, {ranks, 1}), rank == 0 ? busy[median] / alone[median] : 1,
          std::max(0.0, split[median] - busy[median]), setup};
}

/// The crowding, and then the three LinkCosts.
using Costs = std::array<double, 4>;

Costs time_link(MPI_Comm comm) {
  const Timing narrow = time_split(comm, 24);
  const Timing wide = time_split(comm, 128);
  const double ghost =
      std::clamp((wide.exchange - narrow.exchange) / (wide.load.ghosts - narrow.load.ghosts), 0.0,
                 wide.exchange / wide.load.ghosts);
  return {std::max(1.0, (narrow.crowding + wide.crowding) / 2),
          std::max(0.0, narrow.exchange - ghost * narrow.load.ghosts) / narrow.load.neighbours,
          ghost, wide.setup};
}

}  // namespace

RankCosts measure_rank_costs(MPI_Comm comm) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int ranks = 1;
  int neighbours = 1;
  MPI_Comm_size(comm, &ranks);
  MPI_Comm_size(node, &neighbours);
  Costs near = neighbours > 1 ? time_link(node) : Costs{1, 0, 0, 0};
  MPI_Comm_free(&node);
  meet(comm);
  MPI_Allreduce(MPI_IN_PLACE, near.data(), near.size(), MPI_DOUBLE, MPI_MAX, comm);
  const Costs far = neighbours < ranks ? time_link(comm) : near;
  return {std::max(near[0], far[0]), {near[1], near[2], near[3]}, {far[1], far[2], far[3]}};
}

double step_seconds(const GridSpec& grid, bool is_kerr, RankSplit split, const LinkCosts& link) {
  const auto [block, neighbours, ghosts] = split_load(grid, split);
  return block_step_seconds(grid.order, is_kerr, block) + neighbours * link.neighbour +
         ghosts * link.ghost;
}

}  // namespace gyroflux
