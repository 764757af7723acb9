#include "gyroflux/campaign/orbit_run.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/source/hyperboloidal_weights.hpp"

namespace gyroflux {

Schedule make_schedule(const Grid& grid, int m, double omega, double duration, bool exact) {
  Schedule schedule;
  schedule.dt = stable_time_step(grid, m, omega);
  schedule.ramp_width = std::min(8.0, duration / 24);
  // Often enough for the ringdown, and for slow waves seldom enough to bound the storage.
  const double spacing = std::min({std::max(1.0, 0.01 / omega), 0.5 / omega, duration / 32});
  schedule.steps_per_sample = std::max<std::int64_t>(1, std::llround(spacing / schedule.dt));
  const double samples = std::ceil(duration / (schedule.dt * schedule.steps_per_sample));
  schedule.last_step = std::llround(samples) * schedule.steps_per_sample;
  if (exact) schedule.dt = duration / static_cast<double>(schedule.last_step);
  return schedule;
}

OrbitRun::OrbitRun(MPI_Comm comm, const CircularOrbit& orbit, int m, const Grid& grid,
                   RankSplit split, const Schedule& schedule)
    : comm_(comm),
      grid_(grid),
      schedule_(schedule),
      omega_(m * orbit.omega),
      evolver_(comm, grid, split, m, omega_),
      projector_(grid, m),
      patch_(point_source(grid, orbit.r, hyperboloidal_weights(orbit, m, grid.scri))),
      scri_{projector_.count(), std::vector<Complex>(projector_.count())},
      horizon_(scri_) {}

void OrbitRun::advance(std::int64_t steps) {
  const Source source = [this](double time) {
    return SourceValue{&patch_, std::erfc(Schedule::ramp_centre - time / schedule_.ramp_width) / 2};
  };
  const std::size_t width = grid_.ntheta;
  std::vector<Complex> rows;
  for (std::int64_t n = 0; n < steps; ++n) {
    evolver_.step(tau(), schedule_.dt, source);
    if (++step_ % schedule_.steps_per_sample != 0) continue;
    rows.resize(rows.size() + 2 * width);
    const std::span<Complex> pair = std::span(rows).last(2 * width);
    evolver_.copy_row(grid_.ny - 1, pair.first(width));
    evolver_.copy_row(0, pair.last(width));
  }
  if (rows.empty()) return;

  // Each value has one owner and zeros elsewhere, so the sum is exact on any split.
  const PhaseTimer timer(Phase::Extraction);
  MPI_Allreduce(MPI_IN_PLACE, rows.data(), static_cast<int>(2 * rows.size()), MPI_DOUBLE, MPI_SUM,
                comm_);
  for (std::size_t start = 0; start < rows.size(); start += 2 * width) {
    projector_.project(std::span(rows).subspan(start, width), scri_.values);
    projector_.project(std::span(rows).subspan(start + width, width), horizon_.values);
  }
}

bool OrbitRun::is_finite() const {
  int finite = evolver_.is_finite() ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &finite, 1, MPI_INT, MPI_MIN, comm_);
  return finite == 1;
}

BlockField OrbitRun::field() const {
  BlockField field = evolver_.field();
  const Complex phase = std::polar(1.0, -omega_ * tau());
  for (Complex& psi : field.psi) psi *= phase;
  for (Complex& pi : field.pi) pi *= phase;
  return field;
}

Waveform OrbitRun::waveform() const {
  Waveform waveform{{}, scri_.values};
  for (int n = 0; n < scri_.samples(); ++n) {
    const double time = static_cast<double>(n * schedule_.steps_per_sample) * schedule_.dt;
    waveform.u.push_back(grid_.slicing.retarded_time(time));
    const Complex phase = std::polar(1.0, -omega_ * time);
    for (int l = 0; l < scri_.width; ++l) waveform.psi4[n * scri_.width + l] *= phase;
  }
  return waveform;
}

void OrbitRun::restore(std::int64_t step, const BlockField& field, std::vector<Complex> scri,
                       std::vector<Complex> horizon) {
  step_ = step;
  evolver_.set_field(field);
  scri_.values = std::move(scri);
  horizon_.values = std::move(horizon);
}

}  // namespace gyroflux
