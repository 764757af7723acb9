// What a moving body adds to a time step, on the grids that a tolerance would choose.
#include <fmt/format.h>
#include <mpi.h>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/paths/courses.hpp"
#include "gyroflux/time_domain/accuracy_control.hpp"
#include "step_timing.hpp"

namespace {

using namespace gyroflux;

void compare(const char* name, const Path& path, double tolerance) {
  SolverSettings solver;
  solver.tolerance = tolerance;
  const TimeCase task({{}, path, 2, solver});
  const RunPlan plan = expected_runs(task).back();
  const Schedule schedule = task.problem->schedule(plan, false);
  const Source source = task.problem->source(MPI_COMM_SELF, plan, schedule);
  Evolver evolver(MPI_COMM_SELF, Grid(plan.grid, task.scales.a), {1, 1}, 2, task.scales.frequency);
  std::int64_t step = std::llround(300 / schedule.dt);
  const auto stepping_with = [&](const Source& own) -> Work {
    return [&, own] {
      constexpr int steps = 40;
      for (int n = 0; n < steps; ++n) evolver.step(schedule.time_at(step++), schedule.dt, own);
      return 1.0 * steps * plan.grid.ny * plan.grid.ntheta;
    };
  };
  const auto t = medians(MPI_COMM_SELF, {stepping_with({}), stepping_with(source)});
  fmt::print("{}, {} x {}: {:.1f} ns per point and step with no source, and {:.0f}% more with it\n",
             name, plan.grid.ny, plan.grid.ntheta, t[0], 100 * (t[1] / t[0] - 1));
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  {
    const PetscSession petsc(false);
    Bound eccentric;
    eccentric.orbit =
        find_bound_orbit({.a = 0.9, .sigma = 0.5, .value = 6, .e = 0.5}).orbit.value();
    compare("eccentric", eccentric, 1e-6);
    for (const double tilt : {0.0, 0.4}) {
      PassagePath free;
      free.passage = {.a = 0.9,
                      .p = 6,
                      .e = 0.5,
                      .cos_inclination = 1,
                      .spin = {tilt, -0.5, 0},
                      .duration = 1000};
      find_free_path(free.passage);
      compare(tilt == 0 ? "free, on the equator" : "free, precessing", free, 1e-4);
    }
  }
  MPI_Finalize();
}
