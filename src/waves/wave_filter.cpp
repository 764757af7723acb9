#include "gyroflux/waves/wave_filter.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/math/stencil.hpp"

namespace gyroflux {
namespace {

constexpr int difference_reach = 7;
// In units of the band, and of its inverse.
constexpr double cutoff = 2.5;
constexpr double edge_width = 0.5;
constexpr double filter_reach = 15;

/// The sum of the steps is the integral F of psi4 times x / sin(x), with x = omega dt / 2. These
/// weights take that factor out of a derivative of F.
std::vector<double> unblurring(int derivative, const StepMeans& means) {
  std::vector<double> weights(2 * difference_reach + 1);
  const double share = 0.5 / static_cast<double>(means.steps);
  double factor = std::pow(means.spacing, -derivative);
  for (int order = 0; order <= 6; order += 2, factor *= share * share / (order * (order + 1))) {
    const std::vector<double> term =
        stencil_weights(2 * difference_reach + 1, difference_reach, derivative + order);
    for (std::size_t k = 0; k < weights.size(); ++k) weights[k] += factor * term[k];
  }
  return weights;
}

/// Its response falls as an error function around the cutoff.
std::vector<double> low_pass(double band, double spacing) {
  const double phase = cutoff * band * spacing;
  if (phase >= pi) return {1};
  const auto reach = static_cast<int>(filter_reach / (band * spacing));
  std::vector<double> weights;
  double sum = 0;
  for (int k = -reach; k <= reach; ++k) {
    const double window = std::exp(-std::pow(edge_width * band * spacing * k / 2, 2));
    sum += weights.emplace_back(window * (k == 0 ? phase : std::sin(phase * k) / k));
  }
  for (double& weight : weights) weight /= sum;
  return weights;
}

/// Centred on one value. Beyond its ends the series is taken to stay as it is.
Complex weighted(const std::vector<Complex>& series, const std::vector<double>& weights,
                 std::ptrdiff_t centre) {
  Complex sum = 0;
  std::ptrdiff_t index = centre - std::ssize(weights) / 2;
  for (const double weight : weights) {
    sum += weight * series[std::clamp<std::ptrdiff_t>(index++, 0, std::ssize(series) - 1)];
  }
  return sum;
}

std::vector<Complex> weighted(const std::vector<Complex>& series,
                              const std::vector<double>& weights) {
  std::vector<Complex> result(series.size());
  for (std::ptrdiff_t i = 0; i < std::ssize(series); ++i) result[i] = weighted(series, weights, i);
  return result;
}

}  // namespace

// Whatever the source, psi4 is the fourth derivative of something that vanishes before the run. So
// the strain is its double integral from the start, with no constants to choose.
WaveMode filtered_mode(const StepMeans& means, double band, TimeSpan span, int stride) {
  std::vector<Complex> sums(means.values.size());
  for (std::size_t n = 1; n < sums.size(); ++n)
    sums[n] = sums[n - 1] + means.spacing * means.values[n];
  const std::vector<Complex> psi4 = weighted(sums, unblurring(1, means));
  const std::vector<Complex> strain = running_integral(weighted(sums, unblurring(0, means)));
  const std::vector<double> filter = low_pass(band, means.spacing);
  const auto index_of = [&](double u) {
    return std::llround((u - means.first_time) / means.spacing);
  };
  WaveMode mode{.first_time = span.from, .spacing = stride * means.spacing};
  for (std::ptrdiff_t n = index_of(span.from); n <= index_of(span.until); n += stride) {
    mode.psi4.push_back(weighted(psi4, filter, n));
    mode.strain.push_back(-2 * means.spacing * weighted(strain, filter, n));
  }
  return mode;
}

}  // namespace gyroflux
