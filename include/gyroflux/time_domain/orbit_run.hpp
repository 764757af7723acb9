#pragma once

#include <cstdint>

#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/extraction.hpp"
#include "gyroflux/evolution/settling.hpp"
#include "gyroflux/orbit/circular_orbit.hpp"
#include "gyroflux/storage/field_files.hpp"

namespace gyroflux {

/// The steps of one run. A checkpoint stores it, so a resumed run keeps the steps it began with.
struct Schedule {
  double dt = 0;
  double ramp_width = 0;  ///< the source is on by erfc(ramp_centre - tau / ramp_width) / 2
  std::int64_t steps_per_sample = 0;
  std::int64_t last_step = 0;  ///< a multiple of steps_per_sample

  static constexpr double ramp_centre = 4;
  double ramp_end() const { return 2 * ramp_centre * ramp_width; }
};

/// With `exact`, the last step ends on `duration`; otherwise `duration` is only a limit.
Schedule make_schedule(const Grid& grid, int m, double omega, double duration, bool exact);

/// The spherical multipoles of psi exp(i omega tau), once every steps_per_sample steps. Fluxes come
/// from means over all steps since the last sample: round-off excites fast waves, which on a wide
/// orbit reach 1e-4 of the signal and would alias into samples taken at an instant.
struct Samples {
  Signal scri;
  Signal scri_mean;
  Signal horizon_mean;
  std::vector<Complex> row_sums;  ///< toward the next means: the scri row, then the horizon row
};

/// One evolution of one m-mode, driven by a circular orbit and sampled at scri and on the horizon.
/// It works in the frame that turns with the orbit. Every rank holds the samples.
class OrbitRun {
 public:
  OrbitRun(MPI_Comm comm, const CircularOrbit& orbit, int m, const Grid& grid, RankSplit split,
           const Schedule& schedule);

  /// Collective, like the constructor.
  void advance(std::int64_t steps);
  bool is_finite() const;

  MPI_Comm comm() const { return comm_; }
  const Grid& grid() const { return grid_; }
  const Schedule& schedule() const { return schedule_; }
  const Evolver& evolver() const { return evolver_; }
  std::int64_t step() const { return step_; }
  double tau() const { return static_cast<double>(step_) * schedule_.dt; }
  double omega() const { return omega_; }

  const Signal& scri() const { return samples_.scri_mean; }
  const Signal& horizon() const { return samples_.horizon_mean; }

  /// For a checkpoint. Collective.
  Samples samples() const;

  /// psi and Pi, and the samples at scri, with the turning of the frame taken out.
  BlockField field() const;
  Waveform waveform() const;

  void restore(std::int64_t step, const BlockField& field, Samples samples);

 private:
  MPI_Comm comm_;
  Grid grid_;
  Schedule schedule_;
  double omega_;
  Evolver evolver_;
  MultipoleProjector projector_;
  SourcePatch patch_;
  std::int64_t step_ = 0;
  Samples samples_;  ///< of row_sums, only the columns that this rank owns
};

}  // namespace gyroflux
