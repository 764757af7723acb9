#include "gyroflux/evolution/decomposition.hpp"

#include <petscdmda.h>
#include <petscsf.h>

#include <exception>
#include <vector>

#include "gyroflux/evolution/field_layout.hpp"
#include "gyroflux/evolution/petsc_session.hpp"

namespace gyroflux {

struct Decomposition::Handles {
  MPI_Comm comm = MPI_COMM_NULL;
  DM layout = nullptr;
  PetscSF ghosts = nullptr;
  MPI_Datatype complex = MPI_DATATYPE_NULL;

  Handles() = default;
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;
  ~Handles() {
    // These calls are collective, and a rank that unwinds may be alone.
    if (std::uncaught_exceptions() > 0) return;
    static_cast<void>(PetscSFDestroy(&ghosts));
    static_cast<void>(DMDestroy(&layout));
    if (complex != MPI_DATATYPE_NULL) MPI_Type_free(&complex);
    if (comm != MPI_COMM_NULL) MPI_Comm_free(&comm);
  }
};

namespace {

/// Links each ghost point to its owner. DMGlobalToLocal would copy the whole block at every stage;
/// this moves the ghosts alone, and in theta only those of psi.
PetscSF ghost_links(DM da, MPI_Comm comm, const GridBlock& block, int order, int tile) {
  PetscInt theta_ranks = 0;
  PetscInt y_ranks = 0;
  const PetscInt* columns_of = nullptr;
  const PetscInt* rows_of = nullptr;
  check_petsc(DMDAGetInfo(da, nullptr, nullptr, nullptr, nullptr, &theta_ranks, &y_ranks, nullptr,
                          nullptr, nullptr, nullptr, nullptr, nullptr, nullptr));
  check_petsc(DMDAGetOwnershipRanges(da, &columns_of, &rows_of, nullptr));
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  const PetscInt y_rank = rank / theta_ranks;
  const PetscInt theta_rank = rank % theta_ranks;

  const FieldLayout own(block.rows, block.columns, order, tile);
  std::vector<PetscInt> ghosts;
  std::vector<PetscSFNode> owners;
  const auto link = [&](std::ptrdiff_t ghost, PetscInt owner, std::ptrdiff_t original,
                        std::ptrdiff_t count) {
    for (std::ptrdiff_t n = 0; n < count; ++n) {
      ghosts.push_back(static_cast<PetscInt>(ghost + n));
      owners.push_back({owner, static_cast<PetscInt>(original + n)});
    }
  };

  // Whole rows, padding included, are contiguous and need no packing.
  const std::ptrdiff_t slab = own.ghost_rows * own.row_length();
  if (y_rank > 0) {
    link(own.row_start(-own.ghost_rows), rank - theta_ranks,
         own.row_start(rows_of[y_rank - 1] - own.ghost_rows), slab);
  }
  const int reach = order / 2;
  for (int i = 0; i < block.rows; ++i) {
    if (theta_rank > 0) {
      const int columns = columns_of[theta_rank - 1];
      const FieldLayout north(block.rows, columns, order, tile);
      link(own.psi(i, -reach), rank - 1, north.psi(i, columns - reach), reach);
    }
    if (theta_rank + 1 < theta_ranks) {
      const FieldLayout south(block.rows, columns_of[theta_rank + 1], order, tile);
      link(own.psi(i, block.columns), rank + 1, south.psi(i, 0), reach);
    }
  }
  if (y_rank + 1 < y_ranks)
    link(own.row_start(block.rows), rank + theta_ranks, own.row_start(0), slab);

  PetscSF links = nullptr;
  check_petsc(PetscSFCreate(comm, &links));
  check_petsc(PetscSFSetGraph(links, static_cast<PetscInt>(own.size()),
                              static_cast<PetscInt>(ghosts.size()), ghosts.data(),
                              PETSC_COPY_VALUES, owners.data(), PETSC_COPY_VALUES));
  check_petsc(PetscSFSetUp(links));
  return links;
}

}  // namespace

Decomposition::Decomposition(MPI_Comm comm, const GridSpec& grid, RankSplit split, int tile)
    : handles_(std::make_unique<Handles>()) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  const int ranks = split.y * split.theta;
  MPI_Comm_split(comm, rank < ranks ? 0 : MPI_UNDEFINED, rank, &handles_->comm);
  if (rank >= ranks) return;

  // theta is the DMDA's first, fastest direction.
  check_petsc(DMDACreate2d(handles_->comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR,
                           grid.ntheta, grid.ny, split.theta, split.y, 1, ghost_width(grid.order),
                           nullptr, nullptr, &handles_->layout));
  check_petsc(DMSetUp(handles_->layout));
  DMDALocalInfo info;
  check_petsc(DMDAGetLocalInfo(handles_->layout, &info));
  block_ = {static_cast<int>(info.ys), static_cast<int>(info.xs), static_cast<int>(info.ym),
            static_cast<int>(info.xm)};
  if (ranks > 1) {
    MPI_Type_contiguous(2, MPI_DOUBLE, &handles_->complex);
    MPI_Type_commit(&handles_->complex);
    handles_->ghosts = ghost_links(handles_->layout, handles_->comm, block_, grid.order, tile);
  }
  // Its index maps would otherwise add to the memory of every point.
  check_petsc(DMDestroy(&handles_->layout));
}

Decomposition::~Decomposition() = default;

void Decomposition::begin_exchange(Complex* field) const {
  if (handles_->ghosts == nullptr) return;
  const PhaseTimer timer(Phase::GhostExchange);
  check_petsc(PetscSFBcastBegin(handles_->ghosts, handles_->complex, field, field, MPI_REPLACE));
}

void Decomposition::end_exchange(Complex* field) const {
  if (handles_->ghosts == nullptr) return;
  const PhaseTimer timer(Phase::GhostExchange);
  check_petsc(PetscSFBcastEnd(handles_->ghosts, handles_->complex, field, field, MPI_REPLACE));
}

}  // namespace gyroflux
