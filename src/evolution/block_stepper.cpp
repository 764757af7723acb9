#include "gyroflux/evolution/block_stepper.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace gyroflux {
namespace {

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

BlockStepper::BlockStepper(const Grid& grid, const GridBlock& block, int m, double frame_frequency,
                           Instructions instructions, const Caches& caches)
    : grid_(grid),
      block_(block),
      parity_(m % 2 == 0 ? 1 : -1),
      kernel_(grid, m, frame_frequency, block, instructions),
      order_(sweep_order(grid, block, tile_columns(instructions), caches)),
      field_(zero_field(layout().size())),
      stages_{zero_field(field_.size()), zero_field(field_.size())} {}

// For a linear equation u' = L u + s, classical RK4 nests as
//   u + dt (s4 + L(u + dt/2 (s3 + L(u + dt/3 (s2 + L(u + dt/4 (s1 + L u))))))),
// where s1 to s4 mix the source at the start, middle and end. So no stage needs an accumulator.
void BlockStepper::run(const std::vector<Sweep>& sweeps, double dt, const SourceValues& source) {
  constexpr std::array<std::array<double, 3>, rk4_stages> mix = {
      {{1, 0, 0}, {1. / 2, 1. / 2, 0}, {1. / 3, 2. / 3, 0}, {1. / 6, 2. / 3, 1. / 6}}};
  const std::ptrdiff_t row_length = layout().row_length();
  for (const Sweep& sweep : sweeps) {
    const int stage = sweep.stage;
    const Region& region = sweep.region;
    for (Array& stages : stages_) {
      std::copy_n(&stages[layout().row_start(sweep.slide.from)], sweep.slide.rows * row_length,
                  &stages[layout().row_start(sweep.slide.to)]);
    }
    const auto offset = [&](int n) { return n % rk4_stages == 0 ? 0 : -sweep.shift * row_length; };
    const double step = dt / (rk4_stages - stage);
    const Output out{array(stage + 1).data(), offset(stage + 1)};
    Stage work{{array(stage).data(), offset(stage)}, field_.data(), out, step};
    if (sweep.rows_ahead > 0) {
      work.ahead = {array(stage - 1).data(), offset(stage - 1) + sweep.rows_ahead * row_length};
    }
    kernel_.apply(work, region);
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

void BlockStepper::add_source(Output field, const Region& region, const SourcePatch& patch,
                              double factor) const {
  const int top = patch.block.first_row - block().first_row;
  const int left = patch.block.first_column - block().first_column;
  const int begin = std::max(region.column_begin, left);
  const int end = std::min({region.column_end, block().columns, left + patch.block.columns});
  const int row_end = std::min(region.row_end, top + patch.block.rows);
  for (int i = std::max(region.row_begin, top); i < row_end; ++i) {
    Complex* pi = field.at(layout().pi(i, 0));
    const Complex* values = &patch.values[(i - top) * patch.block.columns];
    for (int j = begin; j < end; ++j) pi[j] += factor * values[j - left];
  }
}

// Of the regions near a pole, the last to be swept leaves the right mirror images.
void BlockStepper::fill_pole_ghosts(Output field, const Region& region) const {
  const int reach = grid_.order / 2;
  const int columns = block().columns;
  const bool north = block().first_column == 0 && region.column_begin < reach;
  const bool south =
      block().first_column + columns == grid_.ntheta && region.column_end > columns - reach;
  if (!north && !south) return;
  const double parity = parity_;
  for (int i = region.row_begin; i < region.row_end; ++i) {
    Complex* psi = field.at(layout().psi(i, 0));
    for (int k = 0; north && k < reach; ++k) psi[-1 - k] = parity * psi[k];
    for (int k = 0; south && k < reach; ++k) psi[columns + k] = parity * psi[columns - 1 - k];
  }
}

BlockField BlockStepper::field() const {
  using Values = std::vector<Complex>;
  BlockField copy{block(), Values(block().points()), Values(block().points())};
  const int columns = block().columns;
  for (int i = 0; i < block().rows; ++i) {
    std::copy_n(&field_[layout().psi(i, 0)], columns, &copy.psi[i * columns]);
    std::copy_n(&field_[layout().pi(i, 0)], columns, &copy.pi[i * columns]);
  }
  return copy;
}

void BlockStepper::set_field(const BlockField& field) {
  const int columns = block().columns;
  for (int i = 0; i < block().rows; ++i) {
    std::copy_n(&field.psi[i * columns], columns, &field_[layout().psi(i, 0)]);
    std::copy_n(&field.pi[i * columns], columns, &field_[layout().pi(i, 0)]);
  }
  fill_pole_ghosts({field_.data()}, {0, block().rows, 0, columns});
}

void BlockStepper::add_row(int row, std::span<Complex> values) const {
  if (!block().owns_row(row)) return;
  const Complex* psi = &field_[layout().psi(row - block().first_row, 0)];
  for (int j = 0; j < block().columns; ++j) values[block().first_column + j] += psi[j];
}

bool BlockStepper::is_finite() const {
  double sum = 0;
  for (int i = 0; i < block().rows; ++i) {
    for (int j = 0; j < block().columns; ++j) {
      sum += std::norm(field_[layout().psi(i, j)]) + std::norm(field_[layout().pi(i, j)]);
    }
  }
  return std::isfinite(sum);
}

}  // namespace gyroflux
