#include "gyroflux/evolution/evolver.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/petsc_session.hpp"

namespace gyroflux {
namespace {

Instructions common_instructions(MPI_Comm comm, Instructions limit) {
  int widest = static_cast<int>(std::min(widest_instructions(), limit));
  MPI_Allreduce(MPI_IN_PLACE, &widest, 1, MPI_INT, MPI_MIN, comm);
  return static_cast<Instructions>(widest);
}

Region interior_of(const Grid& grid, const GridBlock& block, const FieldLayout& layout, int tile) {
  const int reach = grid.order / 2;
  Region region{0, block.rows, 0, layout.padded_columns};
  if (block.first_row > 0) region.row_begin = layout.ghost_rows;
  if (block.first_row + block.rows < grid.ny) region.row_end -= layout.ghost_rows;
  if (block.first_column > 0) region.column_begin = (reach + tile - 1) / tile * tile;
  if (block.first_column + block.columns < grid.ntheta) {
    region.column_end = (block.columns - reach) / tile * tile;
  }
  // On a thin block the one-sided stencils at an end of the grid reach the neighbour's rows too.
  if (block.rows < grid.order + 3 || region.column_begin >= region.column_end) return {};
  return region;
}

std::vector<Region> frame_around(const Region& inner, const FieldLayout& layout) {
  const int width = layout.padded_columns;
  std::vector<Region> frame = {{0, inner.row_begin, 0, width},
                               {inner.row_begin, inner.row_end, 0, inner.column_begin},
                               {inner.row_begin, inner.row_end, inner.column_end, width},
                               {inner.row_end, layout.rows, 0, width}};
  std::erase_if(frame, [](const Region& region) {
    return region.row_begin == region.row_end || region.column_begin == region.column_end;
  });
  return frame;
}

}  // namespace

Evolver::Evolver(MPI_Comm comm, const Grid& grid, RankSplit split, int m, double frame_frequency,
                 Instructions limit)
    : grid_(grid),
      parity_(m % 2 == 0 ? 1 : -1),
      instructions_(common_instructions(comm, limit)),
      decomposition_(comm, grid, split, tile_columns(instructions_)),
      kernel_(grid, m, frame_frequency, block(), instructions_),
      interior_(interior_of(grid, block(), kernel_.layout(), tile_columns(instructions_))),
      edges_(frame_around(interior_, kernel_.layout())),
      field_(kernel_.layout().size()),
      stages_{field_, field_} {}

// For a linear equation u' = L u + s, classical RK4 nests as
//   u + dt (s4 + L(u + dt/2 (s3 + L(u + dt/3 (s2 + L(u + dt/4 (s1 + L u))))))),
// where s1 to s4 mix the source at the start, middle and end. So no stage needs an accumulator.
void Evolver::step(double tau, double dt, const Source& source) {
  if (block().points() == 0) return;
  constexpr std::array<std::array<double, 3>, 4> mix = {
      {{1, 0, 0}, {1. / 2, 1. / 2, 0}, {1. / 3, 2. / 3, 0}, {1. / 6, 2. / 3, 1. / 6}}};
  std::array<SourceValue, 3> values;
  if (source) values = {source(tau), source(tau + dt / 2), source(tau + dt)};
  const std::array<Array*, 5> arrays = {&field_, &stages_[0], &stages_[1], &stages_[0], &field_};

  for (int n = 0; n < 4; ++n) {
    const double stage_step = dt / (4 - n);
    Array& out = *arrays[n + 1];
    run_stage(*arrays[n], out, stage_step);
    double factor = 0;
    for (int k = 0; k < 3 && source; ++k) {
      factor += stage_step * mix[n][k] * values[k].amplitude;
      if (k < 2 && values[k + 1].patch == values[k].patch) continue;
      if (factor != 0) add_source(out, *values[k].patch, factor);
      factor = 0;
    }
  }
}

void Evolver::run_stage(Array& in, Array& out, double step) {
  const Stage stage{in.data(), field_.data(), out.data(), step};
  fill_pole_ghosts(in);
  decomposition_.begin_exchange(in.data());
  {
    const PhaseTimer timer(Phase::Kernel);
    kernel_.apply(stage, interior_);
  }
  decomposition_.end_exchange(in.data());
  const PhaseTimer timer(Phase::Kernel);
  for (const Region& edge : edges_) kernel_.apply(stage, edge);
}

void Evolver::fill_pole_ghosts(Array& field) const {
  const int reach = grid_.order / 2;
  const int columns = block().columns;
  const bool north = block().first_column == 0;
  const bool south = block().first_column + columns == grid_.ntheta;
  const double parity = parity_;
  for (int i = 0; i < block().rows; ++i) {
    Complex* psi = &field[kernel_.layout().psi(i, 0)];
    for (int k = 0; north && k < reach; ++k) psi[-1 - k] = parity * psi[k];
    for (int k = 0; south && k < reach; ++k) psi[columns + k] = parity * psi[columns - 1 - k];
  }
}

void Evolver::add_source(Array& field, const SourcePatch& patch, double factor) const {
  const GridBlock& own = block();
  const int first = std::max(own.first_column, patch.block.first_column);
  const int count =
      std::min(own.first_column + own.columns, patch.block.first_column + patch.block.columns) -
      first;
  for (int i = 0; i < patch.block.rows && count > 0; ++i) {
    const int row = patch.block.first_row + i;
    if (!own.owns_row(row)) continue;
    Complex* pi = &field[kernel_.layout().pi(row - own.first_row, first - own.first_column)];
    const Complex* values =
        &patch.values[i * patch.block.columns + first - patch.block.first_column];
    for (int j = 0; j < count; ++j) pi[j] += factor * values[j];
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
}

void Evolver::copy_row(int row, std::span<Complex> values) const {
  if (!block().owns_row(row)) return;
  std::copy_n(&field_[kernel_.layout().psi(row - block().first_row, 0)], block().columns,
              &values[block().first_column]);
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
