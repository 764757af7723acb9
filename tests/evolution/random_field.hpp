#pragma once

#include <algorithm>
#include <random>

#include "gyroflux/evolution/point_source.hpp"

namespace gyroflux::testing {

inline std::vector<Complex> random_values(int count, std::mt19937& random) {
  std::normal_distribution<double> normal;
  std::vector<Complex> values(count);
  for (Complex& value : values) value = {normal(random), normal(random)};
  return values;
}

inline BlockField random_field(const GridSpec& grid, std::mt19937& random) {
  const GridBlock whole{0, 0, grid.ny, grid.ntheta};
  return {whole, random_values(whole.points(), random), random_values(whole.points(), random)};
}

/// The part of a whole grid's field that lies in `block`.
inline BlockField part_of(const BlockField& whole, const GridBlock& block) {
  BlockField part{block, {}, {}};
  for (int n = 0; n < block.points(); ++n) {
    const int index = (block.first_row + n / block.columns) * whole.block.columns +
                      block.first_column + n % block.columns;
    part.psi.push_back(whole.psi[index]);
    part.pi.push_back(whole.pi[index]);
  }
  return part;
}

/// The norm of the difference over the norm of `expected`; zero on an empty block.
inline double relative_distance(const BlockField& found, const BlockField& expected) {
  double difference = 0;
  double size = 1e-300;
  for (int n = 0; n < expected.block.points(); ++n) {
    difference +=
        std::norm(found.psi[n] - expected.psi[n]) + std::norm(found.pi[n] - expected.pi[n]);
    size += std::norm(expected.psi[n]) + std::norm(expected.pi[n]);
  }
  return std::sqrt(difference / size);
}

}  // namespace gyroflux::testing
