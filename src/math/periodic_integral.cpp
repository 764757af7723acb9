#include "gyroflux/math/periodic_integral.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {
namespace {

constexpr long double half_turn = std::numbers::pi_v<long double>;
constexpr int most_intervals = 8192;
constexpr long double negligible_share = 2e-17L;  // of the largest sample

}  // namespace

/// A function on equal intervals of [0, pi], with the cosines of a whole turn on the same nodes.
struct PeriodicIntegral::Samples {
  std::vector<long double> values, cosines;
  long double negligible = 0;

  Samples(const std::function<long double(double)>& function, int intervals) {
    for (int i = 0; i <= intervals; ++i) {
      values.push_back(function(pi * i / intervals));
      cosines.push_back(std::cos(half_turn * i / intervals));
      negligible = std::max(negligible, negligible_share * std::abs(values.back()));
    }
    for (int i = intervals - 1; i > 0; --i) cosines.push_back(cosines[i]);
  }

  /// The mean of f(x) cos(k x), by the trapezoid rule.
  long double moment(std::size_t k) const {
    const std::size_t intervals = values.size() - 1;
    long double sum = (values.front() + (k % 2 == 0 ? 1 : -1) * values.back()) / 2;
    const std::size_t turn = cosines.size() - 1;  // a mask, since the size is a power of two
    for (std::size_t i = 1; i < intervals; ++i) sum += values[i] * cosines[i * k & turn];
    return sum / static_cast<long double>(intervals);
  }
};

PeriodicIntegral::PeriodicIntegral(const std::function<long double(double)>& rate) {
  for (int intervals = 8; intervals <= most_intervals; intervals *= 2) {
    const Samples samples(rate, intervals);
    const auto vanishes = [&](int k) {
      return std::abs(samples.moment(k)) <= samples.negligible * k;
    };
    if (!(vanishes(intervals) && vanishes(intervals - 1) && vanishes(intervals - 2))) continue;
    integrate(samples);
    return;
  }
  throw std::runtime_error("the cosine series of a periodic function does not converge");
}

PeriodicIntegral::PeriodicIntegral(const std::function<long double(double)>& rate, int intervals) {
  integrate(Samples(rate, intervals));
}

void PeriodicIntegral::integrate(const Samples& samples) {
  intervals_ = static_cast<int>(samples.values.size()) - 1;
  mean_ = samples.moment(0);
  for (int k = 1; k < intervals_; ++k) {
    sines_.push_back(static_cast<double>(2 * samples.moment(k) / k));
  }
  while (!sines_.empty() && std::abs(sines_.back()) <= samples.negligible / 4) sines_.pop_back();
}

double PeriodicIntegral::oscillation(double x) const {
  const Complex turn = std::polar(1.0, x);
  Complex sum;
  for (std::size_t k = sines_.size(); k-- > 0;) sum = (sum + sines_[k]) * turn;
  return sum.imag();
}

}  // namespace gyroflux
