#pragma once

#include <mpi.h>

#include <memory>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/request/grid_spec.hpp"

namespace gyroflux {

/// A grid split over ranks by a PETSc DMDA, and the exchange of its ghost points. Ranks beyond the
/// split get an empty block.
class Decomposition {
 public:
  /// Collective. `tile` is the kernel's, the same on all ranks, and fixes the FieldLayout.
  Decomposition(MPI_Comm comm, const GridSpec& grid, RankSplit split, int tile);
  ~Decomposition();
  Decomposition(const Decomposition&) = delete;
  Decomposition& operator=(const Decomposition&) = delete;

  const GridBlock& block() const { return block_; }

  /// Between the two calls the owned points may be read, and nothing may be written.
  void begin_exchange(Complex* field) const;
  void end_exchange(Complex* field) const;

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
  GridBlock block_;
};

}  // namespace gyroflux
