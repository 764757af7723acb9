#include "gyroflux/math/quadrature.hpp"

#include <cmath>

#include "gyroflux/math/numbers.hpp"

namespace gyroflux {

std::vector<double> fejer_weights(int count) {
  std::vector<double> weights(count);
  for (int j = 0; j < count; ++j) {
    const double theta = (j + 0.5) * pi / count;
    double sum = 1;
    for (int k = 1; k <= count / 2; ++k) sum -= 2 * std::cos(2 * k * theta) / (4.0 * k * k - 1);
    weights[j] = 2 * sum / count;
  }
  return weights;
}

}  // namespace gyroflux
