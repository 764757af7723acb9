#pragma once

#include <functional>
#include <vector>

namespace gyroflux {

/// The integral from 0 of a smooth even function of period 2 pi: mean() x + oscillation(x).
class PeriodicIntegral {
 public:
  PeriodicIntegral() = default;

  /// Samples `rate` until its cosine series has converged to the round-off of doubles. Throws
  /// std::runtime_error if it does not.
  explicit PeriodicIntegral(const std::function<long double(double)>& rate);

  long double mean() const { return mean_; }
  double oscillation(double x) const;

 private:
  long double mean_ = 0;
  std::vector<double> sines_;  ///< the coefficients of sin(x), sin(2x), ...
};

}  // namespace gyroflux
