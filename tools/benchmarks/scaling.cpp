// Times split grids beside one rank, checks the performance model and fits its constants anew.
// Start it on two or more ranks, in a folder on the file system whose checkpoints are to be timed.
#include <fmt/format.h>

#include <Eigen/Cholesky>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/evolution/rank_split.hpp"
#include "gyroflux/parallel/world.hpp"
#include "gyroflux/storage/checkpoint.hpp"
#include "step_timing.hpp"

namespace {

using namespace gyroflux;

/// Least squares on relative errors.
struct Fit {
  Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
  Eigen::Vector3d target = Eigen::Vector3d::Zero();

  void add(const GridSpec& grid, RankSplit split, double ns_per_point) {
    const std::array<double, 3> load = step_load(grid, split);
    const Eigen::Vector3d row =
        Eigen::Vector3d(load.data()) / (1e-9 * ns_per_point * grid.ny * grid.ntheta);
    normal += row * row.transpose();
    target += row;
  }
};

void time_splits(int rank, int ranks) {
  Fit fit;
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
      fit.add(grid, {1, 1}, t[0]);
      fit.add(grid, split, t[1]);
      const double per_point = 1e9 / (grid.ny * grid.ntheta);
      fmt::print("{} x {}, order {}: 1 rank {:.1f} ns (model {:.1f}); {} x {} ranks {:.1f} ns ",
                 grid.ny, grid.ntheta, grid.order, t[0], per_point * step_seconds(grid, {1, 1}),
                 split.y, split.theta, t[1]);
      fmt::print("(model {:.1f}); {:.2f} times as fast, and {:.2f} with no messages\n",
                 per_point * step_seconds(grid, split), t[0] / t[1], ranks * t[0] / t[2]);
    }
  }
  if (rank != 0) return;
  const Eigen::Vector3d costs = fit.normal.ldlt().solve(fit.target);
  fmt::print("fit: {:.2g} s per stencil node, {:.2g} s per neighbour, {:.2g} s per ghost point\n",
             costs[0], costs[1], costs[2]);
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
    fmt::print("checkpoint of {} x {}: {:.3f} s (model {:.3f})\n", grid.ny, grid.ntheta, seconds,
               checkpoint_seconds(grid));
    std::filesystem::remove(files.checkpoint());
    std::filesystem::remove(files.previous_checkpoint());
  }
  if (rank != 0) return;
  std::error_code not_empty;
  std::filesystem::remove(files.checkpoint().parent_path(), not_empty);
  std::filesystem::remove(files.folder, not_empty);
}

void predict() {
  for (const int ranks : {16, 64, 256, 1024}) {
    const RankSplit split = widest_split(paper_grid, ranks);
    fmt::print("prediction for 4800 x 400 on {} ranks, as {} x {}: {:.0f} times as fast\n", ranks,
               split.y, split.theta,
               step_seconds(paper_grid, {1, 1}) / step_seconds(paper_grid, split));
  }
}

}  // namespace

int main() {
  World world;
  world.start_mpi();
  const PetscSession petsc(false);
  time_splits(world.rank(), world.size());
  time_checkpoints(world.rank(), world.size());
  if (world.is_root()) predict();
}
