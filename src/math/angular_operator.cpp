#include "gyroflux/math/angular_operator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "gyroflux/math/harmonics.hpp"

namespace gyroflux {

std::vector<CosineRow> cosine_rows(int m, int count) {
  std::vector<CosineRow> rows(count);
  int l = lowest_l(m);
  double mean = cosine_mean(l, m);
  double down = cosine_coupling(l, m);
  double up = cosine_coupling(l + 1, m);
  for (CosineRow& row : rows) {
    const double next_mean = cosine_mean(++l, m);
    const double next_up = cosine_coupling(l + 1, m);
    row = {{mean, up},
           {down * down + mean * mean + up * up, up * (mean + next_mean), up * next_up}};
    mean = next_mean;
    down = std::exchange(up, next_up);
  }
  return rows;
}

// A coefficient is at most the pull of the two before it, over its distance from the eigenvalue.
int expansion_margin(int l, double q, double precision) {
  const double one_step = 2 * std::abs(q) + q * q;
  const double two_steps = q * q / 4;
  double before = 1;
  double last = 1;
  int margin = 0;
  while (std::max(before, last) > precision) {
    ++margin;
    const double distance = margin * (2.0 * l + 1 + margin) - q * q - 4 * std::abs(q);
    const double pull = std::min(one_step, 4 * std::abs(q)) * last + two_steps * before;
    before = std::exchange(last, pull < distance ? pull / distance : 1.0);
  }
  return margin;
}

}  // namespace gyroflux
