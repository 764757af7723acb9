#include "gyroflux/time_domain/orbit_run.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/source/hyperboloidal_weights.hpp"

namespace gyroflux {
namespace {

/// Each value has one owner and zeros elsewhere, so the sum is exact on any split.
void gather(MPI_Comm comm, std::vector<Complex>& values) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(2 * values.size()), MPI_DOUBLE,
                MPI_SUM, comm);
}

}  // namespace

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
      patch_(point_source(grid, orbit.r, hyperboloidal_weights(orbit, m, grid.scri))) {
  const Signal at_rest{projector_.count(), std::vector<Complex>(projector_.count())};
  samples_ = {at_rest, at_rest, at_rest, std::vector<Complex>(2 * grid.ntheta)};
}

void OrbitRun::advance(std::int64_t steps) {
  const Source source = [this](double time) {
    return SourceValue{&patch_, std::erfc(Schedule::ramp_centre - time / schedule_.ramp_width) / 2};
  };
  const std::size_t width = grid_.ntheta;
  const std::span<Complex> sums = samples_.row_sums;
  std::vector<Complex> rows;  // three for each sample
  for (std::int64_t n = 0; n < steps; ++n) {
    evolver_.step(tau(), schedule_.dt, source);
    evolver_.add_row(grid_.ny - 1, sums.first(width));
    evolver_.add_row(0, sums.last(width));
    if (++step_ % schedule_.steps_per_sample != 0) continue;
    rows.resize(rows.size() + width);
    evolver_.add_row(grid_.ny - 1, std::span(rows).last(width));
    for (Complex& sum : sums) {
      rows.push_back(std::exchange(sum, 0) / static_cast<double>(schedule_.steps_per_sample));
    }
  }
  if (rows.empty()) return;

  const PhaseTimer timer(Phase::Extraction);
  gather(comm_, rows);
  for (std::span<const Complex> rest = rows; !rest.empty();) {
    for (Signal* signal : {&samples_.scri, &samples_.scri_mean, &samples_.horizon_mean}) {
      projector_.project(rest.first(width), signal->values);
      rest = rest.subspan(width);
    }
  }
}

Samples OrbitRun::samples() const {
  Samples whole = samples_;
  gather(comm_, whole.row_sums);
  return whole;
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
  const Signal& scri = samples_.scri;
  Waveform waveform{{}, scri.values};
  for (int n = 0; n < scri.samples(); ++n) {
    const double time = static_cast<double>(n * schedule_.steps_per_sample) * schedule_.dt;
    waveform.u.push_back(grid_.slicing.retarded_time(time));
    const Complex phase = std::polar(1.0, -omega_ * time);
    for (int l = 0; l < scri.width; ++l) waveform.psi4[n * scri.width + l] *= phase;
  }
  return waveform;
}

void OrbitRun::restore(std::int64_t step, const BlockField& field, Samples samples) {
  step_ = step;
  evolver_.set_field(field);
  samples_ = std::move(samples);
  for (int n = 0; n < 2 * grid_.ntheta; ++n) {
    const int row = n < grid_.ntheta ? grid_.ny - 1 : 0;
    if (!field.block.owns(row, n % grid_.ntheta)) samples_.row_sums[n] = 0;
  }
}

}  // namespace gyroflux
