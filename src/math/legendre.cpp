#include "gyroflux/math/legendre.hpp"

#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <vector>

namespace gyroflux {

const GaussRule& gauss_rule() {
  static const GaussRule rule = [] {
    constexpr int half = gauss_points / 2;
    const std::vector<double> zeros = boost::math::legendre_p_zeros<double>(gauss_points);
    GaussRule own{};
    for (int i = 0; i < gauss_points; ++i) {
      const double x = own.nodes[i] = i < half ? -zeros[half - 1 - i] : zeros[i - half];
      own.weights[i] =
          2 / ((1 - x * x) * std::pow(boost::math::legendre_p_prime(gauss_points, x), 2));
      for (int n = 0; n < gauss_points; ++n)
        own.to_legendre[n][i] = (n + 0.5) * own.weights[i] * boost::math::legendre_p(n, x);
    }
    return own;
  }();
  return rule;
}

// A library call for each order would take fifty times as long. The recurrence is stable upward
// while n < |k|, and beyond that the ratios j_n / j_(n-1) come from above, as a continued fraction.
GaussValues spherical_bessels(double k) {
  GaussValues j{1};
  if (k == 0) return j;
  const int rising = static_cast<int>(std::fmin(std::abs(k), gauss_points - 1));
  j[0] = std::sin(k) / k;
  for (int n = 1; n <= rising; ++n)
    j[n] = (2 * n - 1) / k * j[n - 1] - (n > 1 ? j[n - 2] : std::cos(k) / k);
  if (rising == gauss_points - 1) return j;
  double ratio = 0;
  for (int n = gauss_points + 6 + rising; n > rising; --n) {
    ratio = k / (2 * n + 1 - k * ratio);
    if (n < gauss_points) j[n] = ratio;
  }
  for (int n = rising + 1; n < gauss_points; ++n) j[n] *= j[n - 1];
  return j;
}

}  // namespace gyroflux
