#pragma once

#include <vector>

#include "gyroflux/evolution/block.hpp"
#include "gyroflux/evolution/discrete_operator.hpp"
#include "gyroflux/evolution/field_layout.hpp"
#include "gyroflux/math/instructions.hpp"

namespace gyroflux {

/// How many columns the kernel takes at once: two vectors of complex numbers.
constexpr int tile_columns(Instructions instructions) {
  return 2 << static_cast<int>(instructions);
}

/// An array with the FieldLayout, in which each point lies `offset` values from its own place.
template <class Value>
struct Displaced {
  Value* values = nullptr;
  std::ptrdiff_t offset = 0;

  Value* at(std::ptrdiff_t place) const { return values + (place + offset); }
};

/// One stage, out = base + step * L(in), where L is the source-free operator on
/// (psi, Pi) exp(i frame_frequency tau). `out` may be `base` but not `in`.
struct Stage {
  Displaced<const Complex> in;
  const Complex* base = nullptr;
  Displaced<Complex> out;
  double step = 0;
  Displaced<const Complex> ahead{};  ///< if not null, its points are fetched meanwhile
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
