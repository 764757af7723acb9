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

  /// On this many intervals of [0, pi], which is a power of two.
  PeriodicIntegral(const std::function<long double(double)>& rate, int intervals);

  int intervals() const { return intervals_; }
  long double mean() const { return mean_; }
  double oscillation(double x) const;

 private:
  struct Samples;
  void integrate(const Samples& samples);

  int intervals_ = 0;
  long double mean_ = 0;
  std::vector<double> sines_;  ///< the coefficients of sin(x), sin(2x), ...
};

}  // namespace gyroflux
