#include "gyroflux/waves/wave_comparison.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/interpolation.hpp"

namespace gyroflux {

double highest(const WaveMode& mode, const std::vector<Complex>& series, TimeSpan span) {
  double largest = 0;
  for (std::size_t i = 0; i < series.size(); ++i) {
    const double u = mode.time(i);
    if (u <= span.from - mode.spacing || u >= span.until + mode.spacing) continue;
    if (std::isnan(std::norm(series[i]))) return missing;
    largest = std::max(largest, std::norm(series[i]));
  }
  return std::sqrt(largest);
}

// Half-way between two samples the error is (11!!)^2 / (2^12 12!) times the twelfth difference.
double interpolation_error(const WaveMode& mode, TimeSpan span) {
  std::vector<Complex> differences = mode.psi4;
  for (int pass = 0; pass < interpolation_points / 2; ++pass) {
    Complex before = differences.front();
    for (std::size_t i = 1; i + 1 < differences.size(); ++i) {
      const Complex own = differences[i];
      differences[i] = before - 2.0 * own + differences[i + 1];
      before = own;
    }
  }
  constexpr double midpoint_error = 5.5e-5;
  return midpoint_error * highest(mode, differences, span);
}

const WaveMode* find_twin(std::span<const WaveMode> modes, const WaveMode& mode) {
  const auto twin = std::ranges::find_if(
      modes, [&](const WaveMode& other) { return other.l == mode.l && other.m == mode.m; });
  return twin != modes.end() ? &*twin : nullptr;
}

WaveDistance distance(const WaveMode& fine, const WaveMode* coarse, TimeSpan radiating,
                      TimeSpan valid) {
  WaveMode gap = fine;
  for (std::size_t i = 0; coarse != nullptr && i < gap.psi4.size(); ++i) {
    gap.psi4[i] -= coarse->psi4[i];
    gap.strain[i] -= coarse->strain[i];
  }
  summarise(gap, radiating, valid);
  // Two energies can agree by chance. The distance between the waves cannot, though most of it lies
  // in the phase and in the coarser one.
  const double change = std::abs(fine.energy - (coarse != nullptr ? coarse->energy : 0));
  return {highest(gap, gap.psi4, valid), highest(gap, gap.strain, valid),
          change + 0.3 * std::sqrt(std::abs(gap.energy * fine.energy))};
}

}  // namespace gyroflux
