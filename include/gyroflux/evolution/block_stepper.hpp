#pragma once

#include <array>
#include <span>
#include <vector>

#include "gyroflux/evolution/kernel.hpp"
#include "gyroflux/evolution/point_source.hpp"
#include "gyroflux/evolution/sweep_order.hpp"

namespace gyroflux {

/// The field on one block, and the stages of classical RK4 on it. It knows nothing of other ranks:
/// between the two halves of a stage, the ghosts of its input must have been filled.
class BlockStepper {
 public:
  using SourceValues = std::array<SourceValue, 3>;  ///< at the start, middle and end of a step

  BlockStepper(const Grid& grid, const GridBlock& block, int m, double frame_frequency,
               Instructions instructions, const Caches& caches);

  Complex* input_of(int stage) { return array(stage).data(); }
  void begin_stage(int stage, double dt, const SourceValues& source) {
    run(order_.overlapped[stage], dt, source);
  }
  void end_stage(int stage, double dt, const SourceValues& source) {
    run(order_.edges[stage], dt, source);
  }

  const GridBlock& block() const { return block_; }
  BlockField field() const;
  void set_field(const BlockField& field);

  /// Adds this block's part of psi on a row to that row's ntheta values.
  void add_row(int row, std::span<Complex> values) const;

  /// Whether this block's part of the field is finite.
  bool is_finite() const;

 private:
  using Array = AlignedVector<Complex>;
  using Output = Displaced<Complex>;

  const FieldLayout& layout() const { return kernel_.layout(); }
  /// The input of stage n and the output of stage n - 1.
  Array& array(int n) { return n % rk4_stages == 0 ? field_ : stages_[(n + 1) % 2]; }
  void run(const std::vector<Sweep>& sweeps, double dt, const SourceValues& source);
  void add_source(Output field, const Region& region, const SourcePatch& patch,
                  double factor) const;
  void fill_pole_ghosts(Output field, const Region& region) const;

  Grid grid_;
  GridBlock block_;
  double parity_;
  Kernel kernel_;
  SweepOrder order_;
  Array field_;
  std::array<Array, 2> stages_;
};

}  // namespace gyroflux
