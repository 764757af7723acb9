#pragma once

#include <array>
#include <vector>

// The operator of the spheroidal harmonics, (l + 2)(l - 1) - q^2 cos^2 - 4 q cos, in the spherical
// basis.
namespace gyroflux {

/// The elements (l, l), (l, l + 1) and (l, l + 2) of cos(theta) and of its square.
struct CosineRow {
  std::array<double, 2> cosine;
  std::array<double, 3> square;
};

/// From lowest_l(m) up.
std::vector<CosineRow> cosine_rows(int m, int count);

/// How many spherical harmonics above l the expansion of X_l needs, to reach this precision.
int expansion_margin(int l, double q, double precision);

}  // namespace gyroflux
