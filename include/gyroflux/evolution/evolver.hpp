#pragma once

#include <mpi.h>

#include <array>
#include <span>
#include <vector>

#include "gyroflux/evolution/decomposition.hpp"
#include "gyroflux/evolution/kernel.hpp"
#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/evolution/sweep_order.hpp"

namespace gyroflux {

/// Evolves one m-mode from zero data with classical RK4. The unknowns are psi and Pi times
/// exp(i frame_frequency tau): a field of that frequency is then a fixed point, which the stepping
/// holds with no error at all.
class Evolver {
 public:
  /// Collective. The ranks use the widest instructions, up to `limit`, that all of them have.
  Evolver(MPI_Comm comm, const Grid& grid, RankSplit split, int m, double frame_frequency,
          Instructions limit = Instructions::Avx512);

  /// From tau to tau + dt. Collective; `source` may be empty.
  void step(double tau, double dt, const Source& source);

  const GridBlock& block() const { return decomposition_.block(); }
  BlockField field() const;
  void set_field(const BlockField& field);

  /// Adds this rank's part of psi on a row to that row's ntheta values.
  void add_row(int row, std::span<Complex> values) const;

  /// Whether this rank's part of the field is finite.
  bool is_finite() const;

 private:
  using Array = AlignedVector<Complex>;

  using SourceValues = std::array<SourceValue, 3>;  ///< at the start, middle and end of a step

  /// The input of stage n and the output of stage n - 1.
  Array& array(int n) { return n % rk4_stages == 0 ? field_ : stages_[(n + 1) % 2]; }
  void run(const std::vector<Sweep>& sweeps, double dt, const SourceValues& source);
  void add_source(Array& field, const Region& region, const SourcePatch& patch,
                  double factor) const;
  void fill_pole_ghosts(Array& field, const Region& region) const;

  Grid grid_;
  double parity_;
  Instructions instructions_;
  Decomposition decomposition_;
  Kernel kernel_;
  SweepOrder order_;
  Array field_;
  std::array<Array, 2> stages_;
};

}  // namespace gyroflux
