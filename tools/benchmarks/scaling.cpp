// Times split grids beside one rank, and beside what the model has measured and predicts.
// Start it on two or more ranks, in a folder on the file system whose checkpoints are to be timed.
#include <fmt/format.h>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/evolution/step_model.hpp"
#include "gyroflux/parallel/world.hpp"
#include "gyroflux/storage/checkpoint.hpp"
#include "step_timing.hpp"

namespace {

using namespace gyroflux;

void time_splits(int rank, int ranks, const RankCosts& costs) {
  for (const GridSpec& grid :
       {GridSpec{84, 32, 10, 10}, GridSpec{160, 32, 8, 10}, GridSpec{320, 64, 8, 10}, paper_grid}) {
    for (const RankSplit split : {RankSplit{ranks, 1}, RankSplit{1, ranks}}) {
      if (!fits(grid, split)) continue;
      // Unconnected parts show what the cores allow when all are busy and no message is sent.
      const GridSpec part{grid.ny / ranks, grid.ntheta, grid.order, grid.scri};
      const auto t = medians(MPI_COMM_WORLD, {rank == 0 ? stepping(MPI_COMM_SELF, grid, 0) : Work(),
                                              stepping(MPI_COMM_WORLD, grid, 0, split),
                                              stepping(MPI_COMM_SELF, part, 0)});
      if (rank != 0) continue;
      const double per_point = 1e9 / (grid.ny * grid.ntheta);
      fmt::print("{} x {}, order {}: 1 rank {:.1f} ns (model {:.1f}); {} x {} ranks {:.1f} ns ",
                 grid.ny, grid.ntheta, grid.order, t[0], per_point * step_seconds(grid, false),
                 split.y, split.theta, t[1]);
      fmt::print("(model {:.1f}); {:.2f} times as fast, {:.0f}% of {:.2f} with no messages\n",
                 per_point * costs.crowding * step_seconds(grid, false, split, costs.between_nodes),
                 t[0] / t[1], 100 * t[2] / (ranks * t[1]), ranks * t[0] / t[2]);
    }
  }
}

void time_checkpoints(int rank, int ranks) {
  const CaseFiles files{"scaling_checkpoints", "case"};
  if (rank == 0) std::filesystem::create_directories(files.checkpoint().parent_path());
  MPI_Barrier(MPI_COMM_WORLD);
  for (const GridSpec& grid : {GridSpec{160, 32, 8, 10}, paper_grid}) {
    const Evolver evolver(MPI_COMM_WORLD, Grid(grid, 0), widest_split(grid, ranks), 2, 0);
    const Work write = [&] {
      write_checkpoint(MPI_COMM_WORLD, files, {}, "state", grid, evolver.field());
      return 1e9;
    };
    const double seconds = medians(MPI_COMM_WORLD, {write})[0];
    if (rank != 0) continue;
    fmt::print("checkpoint of {} x {}: {:.3f} s\n", grid.ny, grid.ntheta, seconds);
    std::filesystem::remove(files.checkpoint());
    std::filesystem::remove(files.previous_checkpoint());
  }
  if (rank != 0) return;
  std::error_code not_empty;
  std::filesystem::remove(files.checkpoint().parent_path(), not_empty);
  std::filesystem::remove(files.folder, not_empty);
}

void predict(const RankCosts& costs) {
  fmt::print("measured: crowding {:.2f}; per step, {:.2g} s a neighbour and {:.2g} s a ghost\n",
             costs.crowding, costs.between_nodes.neighbour, costs.between_nodes.ghost);
  for (const int ranks : {16, 64, 256, 1024}) {
    const RankSplit split = widest_split(paper_grid, ranks);
    fmt::print("prediction for 4800 x 400 on {} ranks, as {} x {}: {:.0f} times as fast\n", ranks,
               split.y, split.theta,
               step_seconds(paper_grid, false) /
                   (costs.crowding * step_seconds(paper_grid, false, split, costs.between_nodes)));
  }
}

}  // namespace

int main() {
  World world;
  world.start_mpi();
  const PetscSession petsc(false);
  if (world.size() < 2) world.abort("start this on two ranks or more");
  const RankCosts costs = measure_rank_costs(MPI_COMM_WORLD);
  time_splits(world.rank(), world.size(), costs);
  time_checkpoints(world.rank(), world.size());
  if (world.is_root()) predict(costs);
}
