#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/results/path.hpp"
#include "gyroflux/storage/field_files.hpp"
#include "gyroflux/time_domain/samples.hpp"
#include "gyroflux/time_domain/schedule.hpp"

namespace gyroflux {

/// A path of slightly different sigma, with its weights in the formulas of orbit/spin_stencil.hpp.
struct SpinNeighbour {
  Path path;
  double weight = 0;
  double rough_weight = 0;
};

/// Of the two channels' powers, and relative to them.
struct FluxErrors {
  double scri = missing;
  double horizon = missing;
};

/// All that the time domain knows of one mode of one path. Each kind of path has its own.
class Problem {
 public:
  virtual ~Problem() = default;

  virtual Scales scales() const = 0;

  /// If not, nothing is run, and the result is that of a run with no amplitudes.
  virtual bool radiates() const { return true; }

  /// Collective. It is switched on by the schedule's ramp, and must fit on the grid.
  virtual Source source(MPI_Comm comm, const Grid& grid, const Schedule& schedule) const = 0;

  /// `multipoles` is the width of the samples.
  virtual SampleReader reader(const Grid& grid, const Schedule& schedule, int multipoles) const = 0;

  /// The rates that a run's waves amount to, with the errors that `errors` imply, and no status.
  virtual CaseResult result(const RunRecord& run, double tolerance, FluxErrors errors) const = 0;

  /// From the waveform's psi4.
  virtual std::vector<Complex> strain(const Waveform& waveform, const RunRecord& run) const = 0;

  /// Empty if they do not exist. `noise` is the relative error of what is differenced.
  virtual std::vector<SpinNeighbour> spin_neighbours(int pairs, double noise) const = 0;
};

/// It is cheap: estimates make one for every case.
std::unique_ptr<const Problem> make_problem(const Path& path, int m);
std::unique_ptr<const Problem> make_problem(const Circle& circle, int m);
std::unique_ptr<const Problem> make_problem(const Bound& bound, int m);

/// A case of the time domain.
struct TimeCase : Case {
  std::shared_ptr<const Problem> problem;
  Scales scales;

  explicit TimeCase(const Case& task)
      : Case(task), problem(make_problem(task.path, task.m)), scales(problem->scales()) {}
};

/// The rows that the source covers.
int source_rows(const Scales& scales, int order);

/// Whether the source fits on the grid wherever the body goes.
bool source_fits(const Scales& scales, const GridSpec& grid);

}  // namespace gyroflux
