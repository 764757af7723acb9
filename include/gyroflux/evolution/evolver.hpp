#pragma once

#include <mpi.h>

#include <optional>
#include <span>

#include "gyroflux/evolution/block_stepper.hpp"
#include "gyroflux/evolution/decomposition.hpp"

namespace gyroflux {

/// How a step is carried out. None of it changes more than the round-off.
struct Tuning {
  std::optional<Instructions> instructions{};  ///< by default the fastest that all ranks have
  Caches caches = own_caches();
};

/// Evolves one m-mode from zero data with classical RK4. The unknowns are psi and Pi times
/// exp(i frame_frequency tau): a field of that frequency is then a fixed point, which the stepping
/// holds with no error at all.
class Evolver {
 public:
  /// Collective.
  Evolver(MPI_Comm comm, const Grid& grid, RankSplit split, int m, double frame_frequency,
          const Tuning& tuning = {});

  /// From tau to tau + dt. Collective; `source` may be empty.
  void step(double tau, double dt, const Source& source);

  // These are of this rank's block.
  const GridBlock& block() const { return stepper_.block(); }
  BlockField field() const { return stepper_.field(); }
  void set_field(const BlockField& field) { stepper_.set_field(field); }
  void add_row(int row, std::span<Complex> values) const { stepper_.add_row(row, values); }
  bool is_finite() const { return stepper_.is_finite(); }

 private:
  Instructions instructions_;
  Decomposition decomposition_;
  BlockStepper stepper_;
};

}  // namespace gyroflux
