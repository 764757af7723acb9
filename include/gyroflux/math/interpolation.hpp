#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace gyroflux {

inline constexpr int interpolation_points = 12;

/// Lagrange's weights on a run of neighbouring samples. The run shifts inward at the ends.
struct LocalWeights {
  std::size_t first = 0;
  int count = 0;
  std::array<double, interpolation_points + 1> shares{};

  /// `sample` gives the value with an index.
  template <class Sample>
  auto of(const Sample& sample) const {
    auto sum = shares[0] * sample(first);
    for (int i = 1; i < count; ++i) sum += shares[i] * sample(first + i);
    return sum;
  }
};

/// For the value at `x`. The nodes rise, and their spacing changes slowly.
LocalWeights interpolation_at(std::span<const double> nodes, double x);

/// The same on the nodes 0, 1, ..., count - 1.
LocalWeights interpolation_at(std::size_t count, double x);

/// For the first derivative at one of the nodes.
LocalWeights slope_at(std::span<const double> nodes, std::size_t node);

}  // namespace gyroflux
