#include "gyroflux/evolution/decomposition.hpp"

#include <petscdmda.h>
#include <petscsf.h>

#include <exception>
#include <optional>
#include <vector>

#include "gyroflux/evolution/field_layout.hpp"
#include "gyroflux/evolution/node_exchange.hpp"
#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/parallel/agreement.hpp"

namespace gyroflux {

struct Decomposition::Handles {
  MPI_Comm comm = MPI_COMM_NULL;
  DM layout = nullptr;
  std::optional<NodeExchange> on_node;
  PetscSF ghosts = nullptr;  ///< those from other nodes
  MPI_Datatype complex = MPI_DATATYPE_NULL;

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

/// DMGlobalToLocal would copy the whole block at every stage. These are the ghosts alone, and in
/// theta only those of psi.
std::vector<Border> borders_of(DM da, MPI_Comm comm, const GridBlock& block, int order, int tile) {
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
  std::vector<Border> borders;
  // Whole rows, padding included, are contiguous.
  const int depth = own.ghost_rows;
  const auto rows = [&](int first) {
    return Strip{own.row_start(first), depth * own.row_length()};
  };
  if (y_rank > 0) {
    borders.push_back({0, rank - static_cast<int>(theta_ranks), rows(-depth),
                       rows(static_cast<int>(rows_of[y_rank - 1]) - depth), rows(0)});
  }
  if (y_rank + 1 < y_ranks) {
    borders.push_back({1, rank + static_cast<int>(theta_ranks), rows(block.rows), rows(0),
                       rows(block.rows - depth)});
  }
  const int reach = order / 2;
  const auto columns = [&](PetscInt owner, int first) {
    const FieldLayout layout(block.rows, static_cast<int>(columns_of[owner]), order, tile);
    return Strip{layout.psi(0, first), reach, layout.row_length(), block.rows};
  };
  if (theta_rank > 0) {
    const int last = static_cast<int>(columns_of[theta_rank - 1]) - reach;
    borders.push_back({2, rank - 1, columns(theta_rank, -reach), columns(theta_rank - 1, last),
                       columns(theta_rank, 0)});
  }
  if (theta_rank + 1 < theta_ranks) {
    borders.push_back({3, rank + 1, columns(theta_rank, block.columns), columns(theta_rank + 1, 0),
                       columns(theta_rank, block.columns - reach)});
  }
  return borders;
}

/// Links each ghost point to its owner. Null if no rank has any.
PetscSF ghost_links(MPI_Comm comm, const std::vector<Border>& borders, const FieldLayout& own) {
  if (on_all(comm, borders.empty())) return nullptr;
  std::vector<PetscInt> ghosts;
  std::vector<PetscSFNode> owners;
  for (const Border& border : borders) {
    const auto index = [](const Strip& strip, std::ptrdiff_t n) {
      return static_cast<PetscInt>(strip.start + n / strip.length * strip.stride +
                                   n % strip.length);
    };
    for (std::ptrdiff_t n = 0; n < border.ghosts.count * border.ghosts.length; ++n) {
      ghosts.push_back(index(border.ghosts, n));
      owners.push_back({border.neighbour, index(border.originals, n)});
    }
  }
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
    std::vector<Border> borders =
        borders_of(handles_->layout, handles_->comm, block_, grid.order, tile);
    handles_->on_node.emplace(handles_->comm, borders);
    handles_->ghosts = ghost_links(handles_->comm, borders,
                                   FieldLayout(block_.rows, block_.columns, grid.order, tile));
  }
  // Its index maps would otherwise add to the memory of every point.
  check_petsc(DMDestroy(&handles_->layout));
}

Decomposition::~Decomposition() = default;

void Decomposition::begin_exchange(Complex* field) const {
  if (!handles_->on_node) return;
  const PhaseTimer timer(Phase::GhostExchange);
  handles_->on_node->post(field);
  if (handles_->ghosts == nullptr) return;
  check_petsc(PetscSFBcastBegin(handles_->ghosts, handles_->complex, field, field, MPI_REPLACE));
}

void Decomposition::end_exchange(Complex* field) const {
  if (!handles_->on_node) return;
  const PhaseTimer timer(Phase::GhostExchange);
  if (handles_->ghosts != nullptr) {
    check_petsc(PetscSFBcastEnd(handles_->ghosts, handles_->complex, field, field, MPI_REPLACE));
  }
  handles_->on_node->collect(field);
}

}  // namespace gyroflux
