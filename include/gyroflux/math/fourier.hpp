#pragma once

#include <memory>
#include <span>
#include <vector>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

/// Between N values over one period and the harmonics of f_j = sum of c_n exp(-2 pi i n j / N).
/// c_n stands at n modulo N. It is fast where N has no prime factor above 5.
class FourierSeries {
 public:
  FourierSeries();
  ~FourierSeries();

  std::vector<Complex> harmonics(std::span<const Complex> values);
  std::vector<Complex> values(std::span<const Complex> harmonics);

 private:
  struct Plans;
  std::unique_ptr<Plans> plans_;
};

/// Such an N, at least `count` and little more.
int fourier_size(double count);

}  // namespace gyroflux
