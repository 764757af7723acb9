#include "gyroflux/math/stencil.hpp"

namespace gyroflux {

std::vector<double> stencil_weights(int count, double x, int derivative) {
  std::vector<double> weights(count);
  for (int node = 0; node < count; ++node) {
    // Leibniz's rule, one linear factor (x - other) / (node - other) at a time.
    std::vector<long double> derivatives(derivative + 1, 0);
    derivatives[0] = 1;
    for (int other = 0; other < count; ++other) {
      if (other == node) continue;
      for (int k = derivative; k >= 0; --k) {
        const long double lower = k > 0 ? k * derivatives[k - 1] : 0;
        derivatives[k] =
            (derivatives[k] * (static_cast<long double>(x) - other) + lower) / (node - other);
      }
    }
    weights[node] = static_cast<double>(derivatives[derivative]);
  }
  return weights;
}

}  // namespace gyroflux
