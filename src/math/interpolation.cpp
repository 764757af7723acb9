#include "gyroflux/math/interpolation.hpp"

#include <algorithm>
#include <cmath>

namespace gyroflux {
namespace {

LocalWeights run_before(std::ptrdiff_t middle, int points, std::size_t nodes) {
  const auto size = static_cast<std::ptrdiff_t>(nodes);
  const auto count = std::min<std::ptrdiff_t>(points, size);
  return {
      static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(middle - points / 2, 0, size - count)),
      static_cast<int>(count)};
}

/// The product of x - node over the run, without the node `left_out`.
double product_without(const double* nodes, int count, int left_out, double x) {
  double product = 1;
  for (int k = 0; k < left_out; ++k) product *= x - nodes[k];
  for (int k = left_out + 1; k < count; ++k) product *= x - nodes[k];
  return product;
}

}  // namespace

LocalWeights interpolation_at(std::span<const double> nodes, double x) {
  LocalWeights weights = run_before(std::ranges::upper_bound(nodes, x) - nodes.begin(),
                                    interpolation_points, nodes.size());
  const double* run = &nodes[weights.first];
  for (int i = 0; i < weights.count; ++i) {
    weights.shares[i] =
        product_without(run, weights.count, i, x) / product_without(run, weights.count, i, run[i]);
  }
  return weights;
}

// Each weight is the product of all factors before its node and of all after it.
LocalWeights interpolation_at(std::size_t count, double x) {
  LocalWeights weights =
      run_before(static_cast<std::ptrdiff_t>(std::floor(x)) + 1, interpolation_points, count);
  const double offset = x - static_cast<double>(weights.first);
  double product = 1;
  for (int i = 0; i < weights.count; product *= (offset - i) / (i + 1), ++i) {
    weights.shares[i] = product;
  }
  product = 1;
  for (int i = weights.count - 1; i >= 0; product *= (i - offset) / (weights.count - i), --i) {
    weights.shares[i] *= product;
  }
  return weights;
}

LocalWeights slope_at(std::span<const double> nodes, std::size_t node) {
  LocalWeights weights =
      run_before(static_cast<std::ptrdiff_t>(node), interpolation_points + 1, nodes.size());
  const double* run = &nodes[weights.first];
  const auto centre = static_cast<int>(node - weights.first);
  const double own = product_without(run, weights.count, centre, run[centre]);
  for (int i = 0; i < weights.count; ++i) {
    if (i == centre) continue;
    weights.shares[i] =
        own / (product_without(run, weights.count, i, run[i]) * (run[centre] - run[i]));
    weights.shares[centre] -= weights.shares[i];
  }
  return weights;
}

}  // namespace gyroflux
