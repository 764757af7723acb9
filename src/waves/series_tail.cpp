#include "gyroflux/waves/series_tail.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace gyroflux {

constexpr double infinite = std::numeric_limits<double>::infinity();

double SeriesTail::terms_until(double target) const {
  if (remainder <= target) return 0;
  return ratio < 1 ? std::log(target / remainder) / std::log(ratio) : infinite;
}

SeriesTail series_tail(std::span<const double> terms) {
  const int last = static_cast<int>(terms.size()) - 1;
  if (last < 2) return {infinite, 1};
  if (terms[last] == 0) return {0, 0};  // it has underflowed
  const int span = std::max(2, last / 2);
  double ratio = std::pow(std::abs(terms[last] / terms[last - span]), 1.0 / span);
  for (int i = last - 1; i <= last; ++i) ratio = std::max(ratio, std::abs(terms[i] / terms[i - 1]));
  if (!(ratio < 1)) return {infinite, 1};
  double envelope = 0;
  for (int i = last - span; i <= last; ++i) {
    envelope = std::max(envelope * ratio, std::abs(terms[i]));
  }
  // The factor of two allows for a ratio that is still creeping up to its limit.
  return {2 * envelope * ratio / (1 - ratio), ratio};
}

SeriesTail polynomial_tail(std::span<const double> terms, int n, double ratio, int degree) {
  const int last = static_cast<int>(terms.size()) - 1;
  if (last < 2 || !(ratio < 1)) return {infinite, 1};
  if (terms[last] == 0) return {0, 0};
  const auto envelope = [=](double ahead) {
    return std::pow(ratio, ahead) * std::sqrt(1 + ahead / n);
  };

  // Newton's backward differences, over nodes far enough apart not to magnify the terms' errors.
  degree = std::min(degree, last);
  const int stride = std::max(1, last / 8);
  std::vector<double> differences(degree + 1);
  for (int i = 0; i <= degree; ++i)
    differences[i] = terms[last - i * stride] / envelope(-i * stride);
  for (int order = 1; order <= degree; ++order) {
    for (int i = degree; i >= order; --i) differences[i] = differences[i - 1] - differences[i];
  }
  const auto polynomial = [&](double ahead) {
    double value = differences[degree];
    for (int i = degree - 1; i >= 0; --i) {
      value = differences[i] + value * (ahead / stride + i) / (i + 1);
    }
    return value;
  };

  // A slow series is sampled, twenty times in each e-fold.
  const double e_fold = -1 / std::log(ratio);
  const double step = std::max(1.0, e_fold / 20);
  const int samples = 3 + static_cast<int>(20 * e_fold / step);
  double sum = 0;
  for (int i = 0; i < samples; ++i) {
    const double ahead = 1 + i * step;
    sum += step * envelope(ahead) * std::abs(polynomial(ahead));
  }
  return {sum, ratio};
}

}  // namespace gyroflux
