#include "gyroflux/evolution/kernel.hpp"

#include <array>
#include <cmath>
#include <type_traits>

// One loop, written with the compiler's generic vectors and compiled once per instruction set.
// Vectors pass by reference only: by value, their calling convention would depend on that set.
namespace gyroflux {
namespace {

/// The lines of a tile's angular table, each with one entry per real or imaginary part.
enum AngularLine : int { Active, SpinInertia, SpinDrag, FirstWeight };

constexpr int cache_line_doubles = 8;

template <int Lanes>
struct Register;
template <>
struct Register<2> {
  using Type = double __attribute__((vector_size(16), aligned(16), may_alias));
};
template <>
struct Register<4> {
  using Type = double __attribute__((vector_size(32), aligned(8), may_alias));
};
template <>
struct Register<8> {
  using Type = double __attribute__((vector_size(64), aligned(8), may_alias));
};

template <int Lanes>
struct Simd {
  using Vector = typename Register<Lanes>::Type;

  /// Through a plain reference to a vector, Clang would assume its full alignment. A complex
  /// number is aligned, which lets SSE2 take it straight from memory.
  struct [[gnu::packed, gnu::aligned(16), gnu::may_alias]] Unaligned {
    Vector lanes;
  };
  [[gnu::always_inline]] static const Unaligned& at(const double* address) {
    return *reinterpret_cast<const Unaligned*>(address);
  }
  [[gnu::always_inline]] static Unaligned& at(double* address) {
    return *reinterpret_cast<Unaligned*>(address);
  }

  /// The loop is bound by loads, and GCC would load a value again for each use.
  [[gnu::always_inline]] static void keep_in_register([[maybe_unused]] Vector& value) {
#if defined(__x86_64__) && !defined(__clang__)
    asm("" : "+v"(value));
#endif
  }

  /// sum += i z, lane pairs being complex numbers, with `signs` = (-c, c, ...) for a factor c.
  [[gnu::always_inline]] static void add_rotated(Vector& sum, const Vector& signs,
                                                 const Vector& z) {
    if constexpr (Lanes == 2) {
      sum += signs * Vector{z[1], z[0]};
    } else if constexpr (Lanes == 4) {
      sum += signs * Vector{z[1], z[0], z[3], z[2]};
    } else {
      sum += signs * Vector{z[1], z[0], z[3], z[2], z[5], z[4], z[7], z[6]};
    }
  }
};

/// An addition that the compiler cannot turn into one precomputed offset per row, which would
/// spill.
[[gnu::always_inline]] inline void advance(const double*& row, std::ptrdiff_t length) {
  row += length;
  asm("" : "+r"(row));
}

/// A row's weights, each in both lanes: SSE2 cannot spread a number as it loads it.
template <int Order>
struct PairedWeights {
  using Vector = Register<2>::Type;
  Vector psi_real[Order + 1];
  Vector psi_imag[Order + 1];
  Vector pi_real[Order + 3];

  explicit PairedWeights(const RadialStencil& row) {
    for (int k = 0; k <= Order; ++k) {
      psi_real[k] = row.psi_real[k] - Vector{};
      psi_imag[k] = row.psi_imag[k] - Vector{};
    }
    for (int k = 0; k <= Order + 2; ++k) pi_real[k] = row.pi_real[k] - Vector{};
  }
};

/// The sums of one tile of `Rows` rows, for each of its two vectors. Separate sums keep enough
/// multiply-adds in flight, and neighbouring rows share most of their loads.
template <int Lanes, int Order, bool Kerr, int Rows>
struct TileSums {
  using S = Simd<Lanes>;
  using Vector = typename S::Vector;
  static constexpr int line = 2 * Lanes;

  Vector psi_terms[Rows][2] = {};
  Vector pi_terms[Rows][2] = {};
  Vector angular_terms[Rows][2] = {};
  Vector imaginary_terms[Rows][2] = {};

  [[gnu::always_inline]] void add_psi(const auto* radial, const double* row,
                                      std::ptrdiff_t row_length) {
#pragma GCC unroll 16
    for (int n = 0; n < Order + Rows; ++n, advance(row, row_length)) {
      for (int v = 0; v < 2; ++v) {
        Vector psi = S::at(row + v * Lanes).lanes;
        if constexpr (Kerr || Rows > 1) S::keep_in_register(psi);
        for (int i = 0; i < Rows; ++i) {
          if (n < i || n - i > Order) continue;
          if constexpr (Kerr) imaginary_terms[i][v] += radial[i].psi_imag[n - i] * psi;
          psi_terms[i][v] += radial[i].psi_real[n - i] * psi;
        }
      }
    }
  }

  [[gnu::always_inline]] void add_pi(const auto* radial, const double* row,
                                     std::ptrdiff_t row_length) {
#pragma GCC unroll 16
    for (int n = 0; n < Order + 2 + Rows; ++n, advance(row, row_length)) {
      for (int v = 0; v < 2; ++v) {
        Vector pi = S::at(row + v * Lanes).lanes;
        if constexpr (Rows > 1) S::keep_in_register(pi);
        for (int i = 0; i < Rows; ++i) {
          if (n >= i && n - i <= Order + 2) pi_terms[i][v] += radial[i].pi_real[n - i] * pi;
        }
      }
    }
  }

  // The second vector lies Lanes / 2 columns on, so the two share most of their neighbours.
  [[gnu::always_inline]] void add_angular(const double* weights, const double* in,
                                          std::ptrdiff_t row_length) {
#pragma GCC unroll 16
    for (int shift = 0; shift <= Order + Lanes / 2; ++shift) {
      Vector psi[Rows];
      for (int i = 0; i < Rows; ++i) {
        psi[i] = S::at(in + i * row_length + 2 * shift - Order).lanes;
        S::keep_in_register(psi[i]);
      }
      for (int v = 0; v < 2; ++v) {
        const int k = shift - v * Lanes / 2;
        if (k < 0 || k > Order) continue;
        Vector weight = S::at(weights + k * line + v * Lanes).lanes;
        if constexpr (Rows > 1) S::keep_in_register(weight);
        for (int i = 0; i < Rows; ++i) angular_terms[i][v] += weight * psi[i];
      }
    }
  }
};

/// `Rows` rows from `first` on, whose stencils must have the same offsets.
template <int Lanes, int Order, bool Kerr, int Rows>
[[gnu::always_inline]] inline void sweep_rows(const Kernel::Tables& tables, const Stage& stage,
                                              const Region& region, int first) {
  using S = Simd<Lanes>;
  using Vector = typename S::Vector;
  constexpr int line = 2 * Lanes;
  constexpr int lines = FirstWeight + Order + 1;
  const FieldLayout layout = tables.layout;
  const std::ptrdiff_t row_length = 2 * layout.row_length();
  const std::ptrdiff_t to_pi = 2 * (layout.pi(0, 0) - layout.psi(0, 0));
  const double step = stage.step;
  Vector unit{};
  for (int lane = 0; lane < Lanes; ++lane) unit[lane] = lane % 2 == 0 ? -1 : 1;
  const Vector frame = unit * tables.frame_frequency;

  const RadialStencil* radial = &tables.radial[first];
  const std::ptrdiff_t start = layout.psi(first, region.column_begin);
  const auto* in = reinterpret_cast<const double*>(stage.in.at(start));
  const auto* base = reinterpret_cast<const double*>(stage.base + start);
  auto* out = reinterpret_cast<double*>(stage.out.at(start));
  const auto* ahead = stage.ahead.values != nullptr
                          ? reinterpret_cast<const double*>(stage.ahead.at(start))
                          : nullptr;
  const double* angular = tables.angular.data() + 2 * lines * region.column_begin;
  const std::ptrdiff_t psi_offset = radial->psi_offset * row_length;
  const std::ptrdiff_t pi_offset = radial->pi_offset * row_length + to_pi;

  const std::conditional_t<Lanes == 2, PairedWeights<Order>, const RadialStencil&> weights(*radial);

  for (int j = region.column_begin; j < region.column_end; j += Lanes) {
    if (ahead != nullptr) {
      for (int i = 0; i < Rows; ++i) {
        for (int v = 0; v < line; v += cache_line_doubles) {
          __builtin_prefetch(ahead + i * row_length + v, 0, 2);
          __builtin_prefetch(ahead + i * row_length + to_pi + v, 0, 2);
        }
      }
      ahead += line;
    }
    TileSums<Lanes, Order, Kerr, Rows> sums;
    sums.add_psi(&weights, in + psi_offset, row_length);
    sums.add_angular(angular + FirstWeight * line, in, row_length);
    sums.add_pi(&weights, in + pi_offset, row_length);
#pragma GCC unroll 4
    for (int n = 0; n < 2 * Rows; ++n) {
      const int i = n / 2;
      const int v = n % 2;
      const std::ptrdiff_t here = i * row_length + v * Lanes;
      const auto across = [&](AngularLine name) { return angular + name * line + v * Lanes; };
      const Vector psi = S::at(in + here).lanes;
      const Vector pi = S::at(in + to_pi + here).lanes;
      Vector terms = sums.psi_terms[i][v] + sums.angular_terms[i][v] + sums.pi_terms[i][v];
      Vector inertia = radial[i].inertia - Vector{};
      if constexpr (Kerr) {
        const Vector drag = radial[i].pi_imag + S::at(across(SpinDrag)).lanes;
        S::add_rotated(terms, unit, sums.imaginary_terms[i][v] + drag * pi);
        inertia -= S::at(across(SpinInertia)).lanes;
      }
      Vector psi_rate = pi;
      Vector pi_rate = terms * (S::at(across(Active)).lanes / inertia);
      S::add_rotated(psi_rate, frame, psi);
      S::add_rotated(pi_rate, frame, pi);
      S::at(out + here).lanes = S::at(base + here).lanes + step * psi_rate;
      S::at(out + to_pi + here).lanes = S::at(base + to_pi + here).lanes + step * pi_rate;
    }
    in += line;
    base += line;
    out += line;
    angular += lines * line;
  }
}

template <int Lanes, int Order, bool Kerr>
[[gnu::always_inline]] inline void sweep(const Kernel::Tables& tables, const Stage stage,
                                         const Region region) {
  for (int i = region.row_begin; i < region.row_end; ++i) {
    // Only AVX-512 has the registers for two rows. Pi's stencil is the first to shift at an end.
    if constexpr (Lanes == 8) {
      if (i + 1 < region.row_end && tables.radial[i].pi_offset == tables.radial[i + 1].pi_offset) {
        sweep_rows<Lanes, Order, Kerr, 2>(tables, stage, region, i++);
        continue;
      }
    }
    sweep_rows<Lanes, Order, Kerr, 1>(tables, stage, region, i);
  }
}

template <int Order, bool Kerr>
struct Sweeps {
#ifndef __clang__
  // GCC would put off the arithmetic until all loads are done, and spill what they have loaded.
  [[gnu::optimize("no-tree-ter", "fp-contract=fast")]]
#endif
  static void
  baseline(const Kernel::Tables& tables, const Stage& stage, const Region& region) {
    sweep<2, Order, Kerr>(tables, stage, region);
  }
#ifdef __x86_64__
  [[gnu::target("avx2,fma")]] static void avx2(const Kernel::Tables& tables, const Stage& stage,
                                               const Region& region) {
    sweep<4, Order, Kerr>(tables, stage, region);
  }
  [[gnu::target("avx512f,fma")]] static void avx512(const Kernel::Tables& tables,
                                                    const Stage& stage, const Region& region) {
    sweep<8, Order, Kerr>(tables, stage, region);
  }
  static constexpr std::array<Kernel::Loop, 3> all = {baseline, avx2, avx512};
#else
  static constexpr std::array<Kernel::Loop, 1> all = {baseline};
#endif
};

template <bool Kerr>
Kernel::Loop choose_loop(int order, Instructions instructions) {
  constexpr std::array by_order = {Sweeps<4, Kerr>::all, Sweeps<6, Kerr>::all, Sweeps<8, Kerr>::all,
                                   Sweeps<10, Kerr>::all};
  return by_order.at(order / 2 - 2).at(static_cast<std::size_t>(instructions));
}

AlignedVector<double> angular_table(const Grid& grid, int m, const GridBlock& block,
                                    int padded_columns, int tile) {
  const std::vector<AngularStencil> stencils = angular_stencils(grid, m);
  const double a = grid.slicing.a;
  const int lines = FirstWeight + grid.order + 1;
  AlignedVector<double> table(2 * lines * padded_columns);
  for (int j = 0; j < block.columns; ++j) {
    const auto set = [&](int line, double value) {
      const int index = 2 * ((j / tile * lines + line) * tile + j % tile);
      table[index] = table[index + 1] = value;
    };
    const double theta = grid.theta(block.first_column + j);
    set(Active, -1);  // moves the terms to the right-hand side; the padding keeps zero
    set(SpinInertia, std::pow(a * std::sin(theta), 2));
    set(SpinDrag, -4 * a * std::cos(theta));
    for (int k = 0; k <= grid.order; ++k) set(FirstWeight + k, stencils[block.first_column + j][k]);
  }
  return table;
}

}  // namespace

Kernel::Kernel(const Grid& grid, int m, double frame_frequency, const GridBlock& block,
               Instructions instructions)
    : tables_{FieldLayout(block.rows, block.columns, grid.order, tile_columns(instructions)),
              frame_frequency,
              radial_stencils(grid, m, block.first_row, block.rows),
              {}},
      loop_(grid.slicing.a == 0 ? choose_loop<false>(grid.order, instructions)
                                : choose_loop<true>(grid.order, instructions)) {
  tables_.angular =
      angular_table(grid, m, block, layout().padded_columns, tile_columns(instructions));
}

}  // namespace gyroflux
