#include "gyroflux/time_domain/observer.hpp"

#include <span>
#include <utility>

#include "gyroflux/evolution/petsc_session.hpp"

namespace gyroflux {
namespace {

/// Each value has one owner and zeros elsewhere, so the sum is exact on any split.
void gather(MPI_Comm comm, std::vector<Complex>& values) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(2 * values.size()), MPI_DOUBLE,
                MPI_SUM, comm);
}

}  // namespace

Observer::Observer(MPI_Comm comm, const Grid& grid, int m, std::int64_t steps_per_sample)
    : comm_(comm), grid_(grid), steps_per_sample_(steps_per_sample), projector_(grid, m) {
  const Signal at_rest{projector_.count(), std::vector<Complex>(projector_.count())};
  samples_ = {at_rest, at_rest, at_rest, std::vector<Complex>(2 * grid.ntheta)};
}

void Observer::watch(const Evolver& evolver, std::int64_t step) {
  const std::size_t width = grid_.ntheta;
  const std::span<Complex> sums = samples_.row_sums;
  evolver.add_row(grid_.ny - 1, sums.first(width));
  evolver.add_row(grid_.inner_rows, sums.last(width));
  if (step % steps_per_sample_ != 0) return;
  rows_.resize(rows_.size() + width);
  evolver.add_row(grid_.ny - 1, std::span(rows_).last(width));
  for (Complex& sum : sums) {
    rows_.push_back(std::exchange(sum, 0) / static_cast<double>(steps_per_sample_));
  }
}

void Observer::collect() {
  if (rows_.empty()) return;
  const PhaseTimer timer(Phase::Extraction);
  gather(comm_, rows_);
  for (std::span<const Complex> rest = rows_; !rest.empty();) {
    for (Signal* signal : {&samples_.scri, &samples_.scri_mean, &samples_.horizon_mean}) {
      projector_.project(rest.first(grid_.ntheta), signal->values);
      rest = rest.subspan(grid_.ntheta);
    }
  }
  rows_.clear();
}

Samples Observer::whole_samples() const {
  Samples whole = samples_;
  gather(comm_, whole.row_sums);
  return whole;
}

void Observer::restore(Samples whole, const GridBlock& block) {
  samples_ = std::move(whole);
  for (int n = 0; n < 2 * grid_.ntheta; ++n) {
    const int row = n < grid_.ntheta ? grid_.ny - 1 : grid_.inner_rows;
    if (!block.owns(row, n % grid_.ntheta)) samples_.row_sums[n] = 0;
  }
}

}  // namespace gyroflux
