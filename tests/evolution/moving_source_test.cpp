#include "gyroflux/evolution/moving_source.hpp"

#include <gtest/gtest.h>

namespace gyroflux {
namespace {

TEST(RowKernel, GivesASmoothWaveAndItsDerivatives) {
  constexpr double k = 0.4;
  for (const double fraction : {0.0, 0.13, 0.5, 0.999}) {
    const RowKernel kernel = row_kernel(fraction);
    for (int derivative = 0; derivative <= 3; ++derivative) {
      Complex sum = 0;
      for (int row = 0; row < moving_source_rows; ++row) {
        const double offset = row + 1 - 0.5 * moving_source_rows - fraction;
        sum += kernel[derivative][row] * std::polar(1.0, k * offset);
      }
      EXPECT_LT(std::abs(sum / std::pow(Complex(0, k), derivative) - 1.0), 1e-7);
    }
  }
}

TEST(RowKernel, DoesNotJumpFromOneCellToTheNext) {
  const RowKernel leaving = row_kernel(1);
  const RowKernel entering = row_kernel(0);
  for (int derivative = 0; derivative <= 3; ++derivative) {
    for (int row = 1; row < moving_source_rows; ++row) {
      EXPECT_NEAR(leaving[derivative][row], entering[derivative][row - 1], 1e-12);
    }
  }
}

}  // namespace
}  // namespace gyroflux
