#include "gyroflux/evolution/kernel.hpp"

#include <array>
#include <cmath>
#include <cstring>

// One loop, written with the compiler's generic vectors and compiled once per instruction set.
// Vectors pass by reference only: by value, their calling convention would depend on that set.
namespace gyroflux {
namespace {

/// The lines of a tile's angular table, each with one entry per real or imaginary part.
enum AngularLine : int { Active, SpinInertia, SpinDrag, FirstWeight };

template <int Lanes>
struct Register;
template <>
struct Register<2> {
  using Type = double __attribute__((vector_size(16), aligned(8), may_alias));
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

  /// Through a plain reference to a vector, Clang would assume its full alignment.
  struct [[gnu::packed, gnu::aligned(8), gnu::may_alias]] Unaligned {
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

template <int Lanes, int Order, bool Kerr>
[[gnu::always_inline]] inline void sweep(const Kernel::Tables& tables, const Stage stage,
                                         const Region region) {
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

  for (int i = region.row_begin; i < region.row_end; ++i) {
    const RadialStencil& radial = tables.radial[i];
    const std::ptrdiff_t start = 2 * layout.psi(i, region.column_begin);
    const double* in = reinterpret_cast<const double*>(stage.in) + start;
    const double* base = reinterpret_cast<const double*>(stage.base) + start;
    double* out = reinterpret_cast<double*>(stage.out) + start;
    const double* angular = tables.angular.data() + 2 * lines * region.column_begin;
    const std::ptrdiff_t psi_offset = radial.psi_offset * row_length;
    const std::ptrdiff_t pi_offset = radial.pi_offset * row_length + to_pi;

    for (int j = region.column_begin; j < region.column_end; j += Lanes) {
      // Separate sums keep enough multiply-adds in flight.
      Vector psi_terms[2] = {};
      Vector pi_terms[2] = {};
      Vector angular_terms[2] = {};
      Vector imaginary_terms[2] = {};
      const double* psi_row = in + psi_offset;
#pragma GCC unroll 16
      for (int k = 0; k <= Order; ++k, advance(psi_row, row_length)) {
        for (int v = 0; v < 2; ++v) {
          Vector psi = S::at(psi_row + v * Lanes).lanes;
          if constexpr (Kerr) {
            S::keep_in_register(psi);
            imaginary_terms[v] += radial.psi_imag[k] * psi;
          }
          psi_terms[v] += radial.psi_real[k] * psi;
        }
      }
      // The second vector lies Lanes / 2 columns on, so the two share most of their neighbours.
#pragma GCC unroll 16
      for (int shift = 0; shift <= Order + Lanes / 2; ++shift) {
        Vector psi = S::at(in + 2 * shift - Order).lanes;
        S::keep_in_register(psi);
        for (int v = 0; v < 2; ++v) {
          const int k = shift - v * Lanes / 2;
          if (k < 0 || k > Order) continue;
          angular_terms[v] += S::at(angular + (FirstWeight + k) * line + v * Lanes).lanes * psi;
        }
      }
      const double* pi_row = in + pi_offset;
#pragma GCC unroll 16
      for (int k = 0; k <= Order + 2; ++k, advance(pi_row, row_length)) {
        for (int v = 0; v < 2; ++v)
          pi_terms[v] += radial.pi_real[k] * S::at(pi_row + v * Lanes).lanes;
      }
#pragma GCC unroll 2
      for (int v = 0; v < line; v += Lanes) {
        const Vector psi = S::at(in + v).lanes;
        const Vector pi = S::at(in + to_pi + v).lanes;
        Vector terms = psi_terms[v / Lanes] + angular_terms[v / Lanes] + pi_terms[v / Lanes];
        Vector inertia = radial.inertia - Vector{};
        if constexpr (Kerr) {
          const Vector drag = radial.pi_imag + S::at(angular + SpinDrag * line + v).lanes;
          S::add_rotated(terms, unit, imaginary_terms[v / Lanes] + drag * pi);
          inertia -= S::at(angular + SpinInertia * line + v).lanes;
        }
        Vector psi_rate = pi;
        Vector pi_rate = terms * (S::at(angular + Active * line + v).lanes / inertia);
        S::add_rotated(psi_rate, frame, psi);
        S::add_rotated(pi_rate, frame, pi);
        S::at(out + v).lanes = S::at(base + v).lanes + step * psi_rate;
        S::at(out + to_pi + v).lanes = S::at(base + to_pi + v).lanes + step * pi_rate;
      }
      in += line;
      base += line;
      out += line;
      angular += lines * line;
    }
  }
}

template <int Order, bool Kerr>
struct Sweeps {
  static void baseline(const Kernel::Tables& tables, const Stage& stage, const Region& region) {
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
