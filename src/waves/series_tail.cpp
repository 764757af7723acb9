#include "gyroflux/waves/series_tail.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

}  // namespace gyroflux
