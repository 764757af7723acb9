#pragma once

#include <vector>

namespace gyroflux {

/// The weight of f(k h) - f(-k h) in h f'(0), of order 2 pairs. Zero beyond the last pair.
inline double central_weight(int k, int pairs) {
  double weight = (k % 2 == 1 ? 1.0 : -1.0) / k;
  for (int j = 1; j <= k; ++j) weight *= static_cast<double>(pairs + 1 - j) / (pairs + j);
  return weight;
}

/// The nodes of a central difference, as {*find(shift), weight, weight in the formula of the next
/// lower order}, at the shifts -step, step, -2 step and so on. Empty if `find` fails for any.
template <class Node, class Find>
std::vector<Node> central_nodes(int pairs, double step, const Find& find) {
  std::vector<Node> nodes;
  for (int k = 1; k <= pairs; ++k) {
    for (const int side : {-1, 1}) {
      const auto found = find(side * k * step);
      if (!found) return {};
      nodes.push_back({*found, side * central_weight(k, pairs) / step,
                       side * central_weight(k, pairs - 1) / step});
    }
  }
  return nodes;
}

}  // namespace gyroflux
