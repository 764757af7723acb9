#include "gyroflux/evolution/settling.hpp"

#include <algorithm>
#include <cmath>

namespace gyroflux {

std::vector<Complex> settled_amplitudes(const Signal& signal, double age) {
  const int last = static_cast<int>(age * (signal.samples() - 1));
  const int length = std::max(1, last / 8);
  std::vector<Complex> sums(signal.width);
  double total = 0;
  for (int n = 0; n < length; ++n) {
    const double sine = std::sin(pi * (n + 0.5) / length);
    const double weight = sine * sine * sine * sine;
    total += weight;
    for (int k = 0; k < signal.width; ++k) {
      sums[k] += weight * signal.values[(last - n) * signal.width + k];
    }
  }
  for (Complex& sum : sums) sum /= total;
  return sums;
}

std::vector<std::vector<Complex>> earlier_amplitudes(const Signal& signal, double age) {
  return {settled_amplitudes(signal, 0.9 * age), settled_amplitudes(signal, 0.8 * age)};
}

double norm(std::span<const Complex> amplitudes) { return distance(amplitudes, {}); }

double distance(std::span<const Complex> first, std::span<const Complex> second) {
  double sum = 0;
  for (std::size_t k = 0; k < std::max(first.size(), second.size()); ++k) {
    sum += std::norm((k < first.size() ? first[k] : 0) - (k < second.size() ? second[k] : 0));
  }
  return std::sqrt(sum);
}

}  // namespace gyroflux
