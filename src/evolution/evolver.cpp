#include "gyroflux/evolution/evolver.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "gyroflux/evolution/petsc_session.hpp"

namespace gyroflux {
namespace {

Instructions common_instructions(MPI_Comm comm, Instructions limit) {
  int widest = static_cast<int>(std::min(widest_instructions(), limit));
  MPI_Allreduce(MPI_IN_PLACE, &widest, 1, MPI_INT, MPI_MIN, comm);
  return static_cast<Instructions>(widest);
}

/// Zeros, on huge pages where the system has them: a stencil touches a page for each of its rows.
AlignedVector<Complex> zero_field(std::size_t size) {
  AlignedVector<Complex> field;
  field.reserve(size);
#ifdef MADV_HUGEPAGE
  void* start = field.data();
  std::size_t bytes = size * sizeof(Complex);
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes, MADV_HUGEPAGE);
#endif
  field.resize(size);
  return field;
}

}  // namespace

Evolver::Evolver(MPI_Comm comm, const Grid& grid, RankSplit split, int m, double frame_frequency,
                 Instructions limit)
    : grid_(grid),
      parity_(m % 2 == 0 ? 1 : -1),
      instructions_(common_instructions(comm, limit)),
      decomposition_(comm, grid, split, tile_columns(instructions_)),
      kernel_(grid, m, frame_frequency, block(), instructions_),
      order_(sweep_order(grid, block(), tile_columns(instructions_))),
      field_(zero_field(kernel_.layout().size())),
      stages_{zero_field(field_.size()), zero_field(field_.size())} {}

void Evolver::step(double tau, double dt, const Source& source) {
  SourceValues values;
  if (source) values = {source(tau), source(tau + dt / 2), source(tau + dt)};
  for (int stage = 0; stage < rk4_stages; ++stage) {
    decomposition_.begin_exchange(array(stage).data());
    run(order_.overlapped[stage], dt, values);
    decomposition_.end_exchange(array(stage).data());
    run(order_.edges[stage], dt, values);
  }
}

// For a linear equation u' = L u + s, classical RK4 nests as
//   u + dt (s4 + L(u + dt/2 (s3 + L(u + dt/3 (s2 + L(u + dt/4 (s1 + L u))))))),
// where s1 to s4 mix the source at the start, middle and end. So no stage needs an accumulator.
void Evolver::run(const std::vector<Sweep>& sweeps, double dt, const SourceValues& source) {
  constexpr std::array<std::array<double, 3>, rk4_stages> mix = {
      {{1, 0, 0}, {1. / 2, 1. / 2, 0}, {1. / 3, 2. / 3, 0}, {1. / 6, 2. / 3, 1. / 6}}};
  const PhaseTimer timer(Phase::Kernel);
  for (const auto& [stage, region] : sweeps) {
    const double step = dt / (rk4_stages - stage);
    Array& out = array(stage + 1);
    kernel_.apply({array(stage).data(), field_.data(), out.data(), step}, region);
    double factor = 0;
    for (int k = 0; k < 3; ++k) {
      factor += step * mix[stage][k] * source[k].amplitude;
      if (k < 2 && source[k + 1].patch == source[k].patch) continue;
      if (factor != 0) add_source(out, region, *source[k].patch, factor);
      factor = 0;
    }
    fill_pole_ghosts(out, region);
  }
}

void Evolver::add_source(Array& field, const Region& region, const SourcePatch& patch,
                         double factor) const {
  const int top = patch.block.first_row - block().first_row;
  const int left = patch.block.first_column - block().first_column;
  const int begin = std::max(region.column_begin, left);
  const int end = std::min({region.column_end, block().columns, left + patch.block.columns});
  const int row_end = std::min(region.row_end, top + patch.block.rows);
  for (int i = std::max(region.row_begin, top); i < row_end; ++i) {
    Complex* pi = &field[kernel_.layout().pi(i, 0)];
    const Complex* values = &patch.values[(i - top) * patch.block.columns];
    for (int j = begin; j < end; ++j) pi[j] += factor * values[j - left];
  }
}

// Of the regions near a pole, the last to be swept leaves the right mirror images.
void Evolver::fill_pole_ghosts(Array& field, const Region& region) const {
  const int reach = grid_.order / 2;
  const int columns = block().columns;
  const bool north = block().first_column == 0 && region.column_begin < reach;
  const bool south =
      block().first_column + columns == grid_.ntheta && region.column_end > columns - reach;
  const double parity = parity_;
  for (int i = region.row_begin; i < region.row_end; ++i) {
    Complex* psi = &field[kernel_.layout().psi(i, 0)];
    for (int k = 0; north && k < reach; ++k) psi[-1 - k] = parity * psi[k];
    for (int k = 0; south && k < reach; ++k) psi[columns + k] = parity * psi[columns - 1 - k];
  }
}

BlockField Evolver::field() const {
  BlockField copy{block(), {}, {}};
  copy.psi.resize(block().points());
  copy.pi.resize(block().points());
  const int columns = block().columns;
  for (int i = 0; i < block().rows; ++i) {
    std::copy_n(&field_[kernel_.layout().psi(i, 0)], columns, &copy.psi[i * columns]);
    std::copy_n(&field_[kernel_.layout().pi(i, 0)], columns, &copy.pi[i * columns]);
  }
  return copy;
}

void Evolver::set_field(const BlockField& field) {
  const int columns = block().columns;
  for (int i = 0; i < block().rows; ++i) {
    std::copy_n(&field.psi[i * columns], columns, &field_[kernel_.layout().psi(i, 0)]);
    std::copy_n(&field.pi[i * columns], columns, &field_[kernel_.layout().pi(i, 0)]);
  }
  fill_pole_ghosts(field_, {0, block().rows, 0, columns});
}

void Evolver::add_row(int row, std::span<Complex> values) const {
  if (!block().owns_row(row)) return;
  const Complex* psi = &field_[kernel_.layout().psi(row - block().first_row, 0)];
  for (int j = 0; j < block().columns; ++j) values[block().first_column + j] += psi[j];
}

bool Evolver::is_finite() const {
  double sum = 0;
  for (int i = 0; i < block().rows; ++i) {
    for (int j = 0; j < block().columns; ++j) {
      sum += std::norm(field_[kernel_.layout().psi(i, j)]) +
             std::norm(field_[kernel_.layout().pi(i, j)]);
    }
  }
  return std::isfinite(sum);
}

}  // namespace gyroflux
