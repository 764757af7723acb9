#include "gyroflux/math/fourier.hpp"

#include <unsupported/Eigen/FFT>

namespace gyroflux {

struct FourierSeries::Plans {
  Eigen::FFT<double> fft;
};

FourierSeries::FourierSeries() : plans_(std::make_unique<Plans>()) {}
FourierSeries::~FourierSeries() = default;

std::vector<Complex> FourierSeries::harmonics(std::span<const Complex> values) {
  std::vector<Complex> result(values.size());
  plans_->fft.inv(result.data(), values.data(), std::ssize(values));
  return result;
}

std::vector<Complex> FourierSeries::values(std::span<const Complex> harmonics) {
  std::vector<Complex> result(harmonics.size());
  plans_->fft.fwd(result.data(), harmonics.data(), std::ssize(harmonics));
  return result;
}

int fourier_size(double count) {
  int unit = 1;
  while (16 * unit < count && unit < (1 << 26)) unit *= 2;
  for (const int factor : {4, 6, 8, 9, 10, 12, 15}) {
    if (factor * unit >= count) return factor * unit;
  }
  return 16 * unit;
}

}  // namespace gyroflux
