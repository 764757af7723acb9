#pragma once

#include <mpi.h>

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/kinds/path.hpp"
#include "gyroflux/storage/field_files.hpp"
#include "gyroflux/time_domain/samples.hpp"
#include "gyroflux/time_domain/schedule.hpp"

namespace gyroflux {

/// A path of slightly different sigma, with its weights in the formulas of math/central_nodes.hpp.
struct SpinNeighbour {
  Path path;
  double weight = 0;
  double rough_weight = 0;
};

struct TimeCase;
class Problem;

/// A piece whose waves are found from their spectrum, with no grid.
class SpectralProblem {
 public:
  virtual ~SpectralProblem() = default;

  virtual double expected_point_steps(const RunPlan& plan) const = 0;

  /// `should_stop` is told the point-steps so far. Nothing if it has returned true.
  virtual std::optional<RunRecord> solve(const RunPlan& plan,
                                         const std::function<bool(double)>& should_stop) const = 0;
};

/// The waves of a problem's pieces add up to its own. One of the two pointers is null.
struct Piece {
  std::shared_ptr<const Problem> evolved;
  std::shared_ptr<const SpectralProblem> spectral;
  std::string cuts;  ///< tells it from any other piece of the same path
};

/// All that the time domain knows of one mode of one path. Each kind of path has its own.
class Problem {
 public:
  virtual ~Problem() = default;

  virtual Scales scales() const = 0;

  /// If not, nothing is run.
  virtual bool radiates() const { return true; }

  /// Throws InputError if the path cannot be solved as asked.
  virtual void check(const Parameters&) const {}

  /// How many runs each grid takes. Their waves are joined in one record.
  virtual int parts() const { return 1; }

  /// How long that run lasts, unless it goes on until it has settled.
  virtual std::optional<double> duration(const RunPlan&) const { return std::nullopt; }

  /// With `exact`, the run ends at the plan's duration; otherwise that is only a limit.
  virtual Schedule schedule(const RunPlan& plan, bool exact) const {
    return make_schedule(scales(), plan, exact);
  }

  /// Collective. It switches itself on, and must fit on the plan's grid.
  virtual Source source(MPI_Comm comm, const RunPlan& plan, const Schedule& schedule) const = 0;

  /// `multipoles` is the width of the samples.
  virtual SampleReader reader(const RunPlan& plan, const Schedule& schedule,
                              int multipoles) const = 0;

  /// Whether a fit can take the start-up out of its samples, and if so that fit.
  virtual bool can_fit() const { return false; }
  virtual SampleFitter fitter(const RunPlan&, const Schedule&, int /*multipoles*/) const {
    return {};
  }

  /// Takes the waveform of a run that a fit has ended on to the settled wave.
  virtual void settle(Waveform&, const RunRecord&) const {}

  /// Whether one more grid would serve the tolerance. The runs are all of the path itself.
  virtual bool wants_finer_grid(const TimeCase& task, std::span<const RunRecord> runs) const = 0;

  /// None if it is solved whole.
  virtual int pieces() const { return 0; }
  virtual Piece piece(int /*index*/) const { return {}; }
  /// One that has pieces, as it would be with none.
  virtual std::shared_ptr<const Problem> whole() const { return nullptr; }

  /// In place of wants_finer_grid, for the runs of its pieces in the order of their rounds.
  virtual std::vector<int> pieces_to_refine(const TimeCase&, std::span<const RunRecord>) const {
    return {};
  }

  /// How often a finer grid is wanted after the first two, or after any later one. Only estimates
  /// use it.
  virtual double chance_of_finer_grid() const { return 0; }

  /// The values, errors and status that a finished case's runs amount to.
  virtual CaseResult result(const TimeCase& task, std::span<const RunRecord> runs) const = 0;

  /// From the waveform's psi4. Empty if the result holds the waves, which then need no file.
  virtual std::vector<Complex> strain(const Waveform&, const RunRecord&) const { return {}; }

  /// Empty if they do not exist. `noise` is the relative error of what is differenced.
  virtual std::vector<SpinNeighbour> spin_neighbours(int /*pairs*/, double /*noise*/) const {
    return {};
  }
};

/// It is cheap: estimates make one for every case.
std::unique_ptr<const Problem> make_problem(const Case& task);

/// A case of the time domain.
struct TimeCase : Case {
  std::shared_ptr<const Problem> problem;
  Scales scales;

  explicit TimeCase(const Case& task)
      : Case(task), problem(make_problem(task)), scales(problem->scales()) {}

  void pose(std::shared_ptr<const Problem> other) {
    problem = std::move(other);
    scales = problem->scales();
  }

  /// The same case with no pieces.
  TimeCase whole() const {
    TimeCase own = *this;
    if (problem->pieces() > 0) own.pose(problem->whole());
    return own;
  }

  /// The path's own, or the user's final time; nothing if the run goes on until it has settled.
  std::optional<double> fixed_duration(const RunPlan& plan) const {
    const std::optional<double> own = problem->duration(plan);
    return own ? own : solver.final_time;
  }

  /// The same case on another path.
  TimeCase on(const Path& other) const {
    return TimeCase({body, other, m, solver, is_term, has_snapshots});
  }
};

/// The rows that the source covers.
int source_rows(const Scales& scales, int order);

/// The radii at which the source comes nearest to the ends of a grid.
std::array<double, 2> radii_to_fit(const Scales& scales);

/// Whether the source fits on the grid wherever the body goes.
bool source_fits(const Scales& scales, const GridSpec& grid);

}  // namespace gyroflux
