#include "gyroflux/waves/wave_mode.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/interpolation.hpp"

namespace gyroflux {
namespace {

/// Gauss's rule of six points, which is exact for the interpolating polynomial.
LocalWeights cell_integral(std::size_t count, std::size_t cell) {
  constexpr std::array nodes = {0.2386191860831969, 0.6612093864662645, 0.9324695142031521};
  constexpr std::array weights = {0.4679139345726910, 0.3607615730481386, 0.1713244923791704};
  LocalWeights sum;
  for (std::size_t k = 0; k < 2 * nodes.size(); ++k) {
    const double offset = (1 + (k % 2 == 0 ? 1 : -1) * nodes[k / 2]) / 2;
    const LocalWeights at = interpolation_at(count, static_cast<double>(cell) + offset);
    sum.first = at.first;
    sum.count = at.count;
    for (int i = 0; i < at.count; ++i) sum.shares[i] += weights[k / 2] / 2 * at.shares[i];
  }
  return sum;
}

void find_peak(WaveMode& mode, const std::vector<Complex>& news, TimeSpan valid) {
  double best = valid.from;
  double height = std::abs(mode.at(mode.strain, best));
  for (std::size_t i = 0; i < mode.strain.size() && mode.time(i) <= valid.until; ++i) {
    if (mode.time(i) < valid.from || std::abs(mode.strain[i]) <= height) continue;
    best = mode.time(i);
    height = std::abs(mode.strain[i]);
  }
  double before = std::max(valid.from, best - mode.spacing);
  double after = std::min(valid.until, best + mode.spacing);
  for (int halving = 0; halving < 40; ++halving) {
    const double u = std::midpoint(before, after);
    (std::real(mode.at(news, u) * std::conj(mode.at(mode.strain, u))) > 0 ? before : after) = u;
  }
  const Complex strain = mode.at(mode.strain, before);
  mode.peak_time = before;
  mode.peak_amplitude = std::abs(strain);
  mode.peak_frequency = strain == 0.0 ? missing : -std::imag(mode.at(news, before) / strain);
}

/// The integrals over the sphere of Y_first conj(Y_second) times sin(theta) exp(i phi), and times
/// cos(theta).
double in_plane_coupling(const WaveMode& first, const WaveMode& second) {
  if (second.m != first.m + 1) return 0;
  const double l = first.l;
  const double m = first.m;
  const auto step = [](double j, double n) {
    return std::sqrt((j * j - 4) * (j + n) * (j + n - 1) / (4 * j * j - 1)) / j;
  };
  if (second.l == first.l) return 2 * std::sqrt((l - m) * (l + m + 1)) / (l * (l + 1));
  if (second.l == first.l - 1) return step(l, -m);
  return second.l == first.l + 1 ? -step(l + 1, m + 1) : 0;
}

double axial_coupling(const WaveMode& first, const WaveMode& second) {
  if (second.m != first.m || std::abs(second.l - first.l) > 1) return 0;
  return second.l == first.l ? cosine_mean(first.l, first.m)
                             : cosine_coupling(std::max(first.l, second.l), first.m);
}

/// `reduce` takes the product of two multipoles' news, sampled as the first of its arguments is.
using Reduction = std::function<Complex(const WaveMode&, const std::vector<Complex>&)>;

Momentum momentum(std::span<const WaveMode* const> modes, const Reduction& reduce) {
  std::vector<std::vector<Complex>> news;
  for (const WaveMode* mode : modes) news.push_back(mode->news());
  Momentum sum;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    for (std::size_t k = 0; k < modes.size(); ++k) {
      const WaveMode& first = *modes[i];
      const WaveMode& second = *modes[k];
      const double in_plane = in_plane_coupling(first, second);
      const double axial = axial_coupling(first, second);
      if (in_plane == 0 && axial == 0) continue;
      const double last = second.time(second.strain.size() - 1);
      std::vector<Complex> product = news[i];
      for (std::size_t n = 0; n < product.size(); ++n) {
        const double u = std::clamp(first.time(n), second.first_time, last);
        product[n] *= std::conj(second.at(news[k], u));
      }
      const Complex overlap = reduce(first, product) / (16 * pi);
      sum.in_plane += in_plane * overlap;
      sum.along_axis += axial * overlap.real();
    }
  }
  return sum;
}

}  // namespace

Complex WaveMode::at(const std::vector<Complex>& series, double u) const {
  const double place = (u - first_time) / spacing;
  if (place == std::floor(place) && place >= 0 && place < static_cast<double>(series.size())) {
    return series[static_cast<std::size_t>(place)];
  }
  return interpolation_at(series.size(), place).of([&](std::size_t i) { return series[i]; });
}

// The integral of psi4 is more accurate than a difference of the strain, which gives its constant.
std::vector<Complex> WaveMode::news() const {
  std::vector<Complex> rates = running_integral(psi4);
  for (Complex& rate : rates) rate *= -2 * spacing;
  const std::vector<Complex> rises = running_integral(rates);
  const std::size_t first = std::min<std::size_t>(interpolation_points / 2, (psi4.size() - 1) / 3);
  const std::size_t last = psi4.size() - 1 - first;
  const Complex constant =
      ((strain[last] - strain[first]) / spacing - (rises[last] - rises[first])) /
      static_cast<double>(last - first);
  for (Complex& rate : rates) rate += constant;
  return rates;
}

double WaveMode::frequency(double u) const {
  const double step = 1e-3 * spacing;
  const Complex value = at(strain, u);
  const Complex slope = (at(strain, u + step) - at(strain, u - step)) / (2 * step);
  return value == 0.0 ? missing : -std::imag(slope / value) + 0.0;
}

std::vector<Complex> running_integral(std::span<const Complex> values) {
  constexpr std::size_t half = interpolation_points / 2;
  static const LocalWeights centred = cell_integral(2 * half, half - 1);
  std::vector<Complex> sums(values.size());
  for (std::size_t cell = 0; cell + 1 < values.size(); ++cell) {
    const bool is_inside = cell + 1 >= half && cell + half < values.size();
    LocalWeights rule = is_inside ? centred : cell_integral(values.size(), cell);
    if (is_inside) rule.first = cell + 1 - half;
    sums[cell + 1] = sums[cell] + rule.of([&](std::size_t i) { return values[i]; });
  }
  return sums;
}

Complex integral(const WaveMode& mode, const std::vector<Complex>& series, TimeSpan span) {
  const std::vector<Complex> sums = running_integral(series);
  return mode.spacing * (mode.at(sums, span.until) - mode.at(sums, span.from));
}

// dE/du = |dh/du|^2 / (16 pi) and dJ/du = m Im(h conj(dh/du)) / (16 pi).
void summarise(WaveMode& mode, TimeSpan radiating, TimeSpan valid) {
  const std::vector<Complex> news = mode.news();
  std::vector<Complex> rates(news.size());
  for (std::size_t i = 0; i < news.size(); ++i) {
    rates[i] = {std::norm(news[i]), mode.m * std::imag(mode.strain[i] * std::conj(news[i]))};
  }
  const Complex totals = integral(mode, rates, radiating) / (16 * pi);
  mode.energy = totals.real();
  mode.angular_momentum = totals.imag();
  find_peak(mode, news, valid);
}

WaveMode mirror_mode(WaveMode mode) {
  const double sign = mode.l % 2 == 0 ? 1 : -1;
  mode.m = -mode.m;
  mode.peak_frequency = -mode.peak_frequency;
  for (std::vector<Complex>* series : {&mode.psi4, &mode.strain}) {
    for (Complex& value : *series) value = sign * std::conj(value);
  }
  return mode;
}

Momentum momentum_flux(std::span<const WaveMode* const> modes, double u) {
  return momentum(modes, [u](const WaveMode& mode, const std::vector<Complex>& product) {
    return mode.at(product, u);
  });
}

Momentum radiated_momentum(std::span<const WaveMode* const> modes, TimeSpan span) {
  return momentum(modes, [span](const WaveMode& mode, const std::vector<Complex>& product) {
    return integral(mode, product, span);
  });
}

}  // namespace gyroflux
