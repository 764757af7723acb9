#include "gyroflux/math/fourier.hpp"

#include <gtest/gtest.h>

namespace gyroflux {
namespace {

TEST(Fourier, FindsEachHarmonicAtItsPlace) {
  FourierSeries fourier;
  for (const int count : {24, 45, 64}) {
    std::vector<Complex> values(count);
    for (int j = 0; j < count; ++j) {
      const double phase = 2 * pi * j / count;
      values[j] = std::polar(2.0, -3 * phase) + Complex(0, 0.5) * std::polar(1.0, 5 * phase);
    }
    const std::vector<Complex> harmonics = fourier.harmonics(values);
    for (int n = 0; n < count; ++n) {
      const Complex expected = n == 3 ? 2 : n == count - 5 ? Complex(0, 0.5) : 0;
      EXPECT_LT(std::abs(harmonics[n] - expected), 1e-14);
      EXPECT_LT(std::abs(fourier.values(harmonics)[n] - values[n]), 1e-14);
    }
  }
}

TEST(Fourier, SizesAreLittleMoreThanAskedAndHaveSmallFactors) {
  for (int count = 8; count < 100'000; count += count / 7) {
    int size = fourier_size(count);
    EXPECT_GE(size, count);
    EXPECT_LE(size, 1.26 * count);
    for (const int factor : {2, 3, 5}) {
      while (size % factor == 0) size /= factor;
    }
    EXPECT_EQ(size, 1);
  }
}

}  // namespace
}  // namespace gyroflux
