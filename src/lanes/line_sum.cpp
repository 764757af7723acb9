#include "gyroflux/lanes/line_sum.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "pack.hpp"

namespace gyroflux {
namespace {

/// Enough registers of samples to hide the latency of Horner's rule.
constexpr int depth = 4;

template <int Width>
using Reals = std::array<PackOf<Width>, depth>;

template <int Width>
struct Phasors {
  Reals<Width> re{}, im{};

  [[gnu::always_inline]] void turn(const Phasors& by) {
#pragma GCC unroll 4
    for (int i = 0; i < depth; ++i) {
      const PackOf<Width> real = re[i] * by.re[i] - im[i] * by.im[i];
      im[i] = re[i] * by.im[i] + im[i] * by.re[i];
      re[i] = real;
    }
  }

  /// Adds `other`, and leaves that zero.
  [[gnu::always_inline]] void take(Phasors& other) {
#pragma GCC unroll 4
    for (int i = 0; i < depth; ++i) {
      re[i] = re[i] + other.re[i];
      im[i] = im[i] + other.im[i];
      other.re[i] = other.im[i] = PackOf<Width>();
    }
  }
};

/// Clenshaw's recurrence.
template <int Width>
[[gnu::always_inline]] inline void evaluate(std::span<const double> series, const Reals<Width>& at,
                                            Reals<Width>& values) {
  Reals<Width> next{};
  values = {};
  for (std::size_t j = series.size(); j-- > 0;) {
    const PackOf<Width> factor = j > 0 ? 2.0 : 1.0;
#pragma GCC unroll 4
    for (int i = 0; i < depth; ++i) {
      const PackOf<Width> own = factor * at[i] * values[i] - next[i] + series[j];
      next[i] = values[i];
      values[i] = own;
    }
  }
}

/// exp(-i j phase), for j from -reach to reach.
template <int Width>
[[gnu::always_inline]] inline void fill_powers(const Reals<Width>& phase,
                                               std::vector<Phasors<Width>>& powers) {
  const std::size_t reach = powers.size() / 2;
  Phasors<Width> step;
  for (int i = 0; reach > 0 && i < depth; ++i) {
    for (int lane = 0; lane < Width; ++lane) {
      step.re[i].lanes[lane] = std::cos(phase[i][lane]);
      step.im[i].lanes[lane] = -std::sin(phase[i][lane]);
    }
  }
  Phasors<Width> power;
  power.re.fill(1.0);
  for (std::size_t j = 0; j <= reach; ++j) {
    powers[reach + j] = powers[reach - j] = power;
    for (PackOf<Width>& part : powers[reach - j].im) part = -part;
    power.turn(step);
  }
}

/// The lines of one m and k are summed by Horner's rule in n.
template <int Width>
[[gnu::always_inline]] inline void add_lines(const LineSum& sum, const Reals<Width>* polynomials,
                                             const std::array<const Phasors<Width>*, 3>& powers,
                                             Phasors<Width>& total) {
  Phasors<Width> of_m;
  Phasors<Width> of_k;
  const Complex* coefficient = sum.coefficients.data();
  for (std::size_t index = 0; index < sum.lines.size(); ++index) {
    const DriftingLine& line = sum.lines[index];
    for (int j = 0; j < line.terms; ++j, ++coefficient) {
      const PackOf<Width> re = coefficient->real();
      const PackOf<Width> im = coefficient->imag();
#pragma GCC unroll 4
      for (int i = 0; i < depth; ++i) {
        of_k.re[i] = of_k.re[i] + re * polynomials[j][i];
        of_k.im[i] = of_k.im[i] + im * polynomials[j][i];
      }
    }
    const bool ends_m = index + 1 == sum.lines.size() || sum.lines[index + 1].m != line.m;
    const bool ends_k = ends_m || sum.lines[index + 1].k != line.k;
    of_k.turn(powers[2][ends_k ? line.n : line.n - sum.lines[index + 1].n]);
    if (!ends_k) continue;
    of_k.turn(powers[1][line.k]);
    of_m.take(of_k);
    if (!ends_m) continue;
    of_m.turn(powers[0][line.m]);
    total.take(of_m);
  }
}

template <int Width>
[[gnu::always_inline]] inline void sum_in_lanes(const LineSum& sum, double first, double step,
                                                std::span<double> plus, std::span<double> cross) {
  std::array<int, 3> reach{};
  int terms = 2;
  int last_n = 0;
  for (const DriftingLine& line : sum.lines) {
    reach = {std::max(reach[0], std::abs(line.m)), std::max(reach[1], std::abs(line.k)),
             std::max({reach[2], std::abs(line.n), std::abs(line.n - last_n)})};
    terms = std::max(terms, line.terms);
    last_n = line.n;
  }
  std::array<std::vector<Phasors<Width>>, 3> tables;
  std::array<const Phasors<Width>*, 3> powers{};
  for (std::size_t c = 0; c < tables.size(); ++c) {
    tables[c].resize(2 * reach[c] + 1);
    powers[c] = &tables[c][reach[c]];
  }
  std::vector<Reals<Width>> polynomials(terms);
  polynomials[0].fill(1.0);

  constexpr std::size_t block = std::size_t{depth} * Width;
  for (std::size_t start = 0; start < plus.size(); start += block) {
    const std::size_t count = std::min(block, plus.size() - start);
    Reals<Width> times;
    for (std::size_t i = 0; i < count; ++i)
      times[i / Width].lanes[i % Width] = first + static_cast<double>(start + i) * step;
    for (std::size_t c = 0; c < tables.size(); ++c) {
      Reals<Width> phase;
      if (reach[c] > 0) evaluate<Width>(sum.clocks[c], times, phase);
      fill_powers<Width>(phase, tables[c]);
    }
    evaluate<Width>(sum.clocks[3], times, polynomials[1]);
    for (int j = 2; j < terms; ++j) {
      for (int i = 0; i < depth; ++i)
        polynomials[j][i] = 2.0 * polynomials[1][i] * polynomials[j - 1][i] - polynomials[j - 2][i];
    }
    Phasors<Width> total;
    add_lines<Width>(sum, polynomials.data(), powers, total);
    for (std::size_t i = 0; i < count; ++i) {
      plus[start + i] = total.re[i / Width][static_cast<int>(i % Width)];
      cross[start + i] = -total.im[i / Width][static_cast<int>(i % Width)];
    }
  }
}

#ifdef __x86_64__
[[gnu::target("avx2,fma")]] void sum_with_avx2(const LineSum& sum, double first, double step,
                                               std::span<double> plus, std::span<double> cross) {
  sum_in_lanes<4>(sum, first, step, plus, cross);
}

[[gnu::target("avx512f,fma")]] void sum_with_avx512(const LineSum& sum, double first, double step,
                                                    std::span<double> plus,
                                                    std::span<double> cross) {
  sum_in_lanes<8>(sum, first, step, plus, cross);
}
#endif

}  // namespace

void sum_lines(const LineSum& sum, double first, double step, std::span<double> plus,
               std::span<double> cross, [[maybe_unused]] Instructions instructions) {
#ifdef __x86_64__
  if (instructions == Instructions::Avx512) return sum_with_avx512(sum, first, step, plus, cross);
  if (instructions == Instructions::Avx2) return sum_with_avx2(sum, first, step, plus, cross);
#endif
  sum_in_lanes<2>(sum, first, step, plus, cross);
}

}  // namespace gyroflux
