#pragma once

#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/discrete_operator.hpp"
#include "gyroflux/evolution/field_layout.hpp"
#include "gyroflux/evolution/instructions.hpp"

namespace gyroflux {

/// How many columns the kernel takes at once: two vectors of complex numbers.
constexpr int tile_columns(Instructions instructions) {
  return 2 << static_cast<int>(instructions);
}

/// One stage, out = base + step * L(in), where L is the source-free operator on
/// (psi, Pi) exp(i frame_frequency tau). `out` may be `base` but not `in`.
struct Stage {
  const Complex* in = nullptr;
  const Complex* base = nullptr;
  Complex* out = nullptr;
  double step = 0;
};

/// Half-open ranges within a block. The columns begin and end on tiles.
struct Region {
  int row_begin = 0;
  int row_end = 0;
  int column_begin = 0;
  int column_end = 0;
};

/// The stencil loop of one block, with the stage update fused in.
class Kernel {
 public:
  Kernel(const Grid& grid, int m, double frame_frequency, const GridBlock& block,
         Instructions instructions);

  void apply(const Stage& stage, const Region& region) const { loop_(tables_, stage, region); }
  const FieldLayout& layout() const { return tables_.layout; }

  struct Tables {
    FieldLayout layout;
    double frame_frequency;
    std::vector<RadialStencil> radial;
    AlignedVector<double> angular;  ///< tile by tile, in the order that the loop reads them
  };
  using Loop = void (*)(const Tables&, const Stage&, const Region&);

 private:
  Tables tables_;
  Loop loop_;
};

}  // namespace gyroflux
