#pragma once

#include <algorithm>
#include <vector>

#include "gyroflux/frequency/mode_batches.hpp"
#include "gyroflux/math/harmonics.hpp"

namespace gyroflux::testing {

/// The sum over every mode of one m in a box that is well beyond those that `wide` lists. It leaves
/// nothing out on the way, and so cannot miss a lobe as the solver's search might.
inline Channels box_sum(const BoundOrbit& orbit, int m, const BoundFlux& wide, double tolerance) {
  int highest_l = lowest_l(m);
  int highest_n = 0;
  int beyond = 0;  // how far m + k exceeds l
  for (const BoundMode& mode : wide.modes) {
    highest_l = std::max(highest_l, mode.l);
    highest_n = std::max(highest_n, std::abs(mode.n));
    beyond = std::max(beyond, mode.k + m - mode.l);
  }
  highest_n = orbit.e > 0 ? 3 * highest_n / 2 + 8 : 0;
  WideAllowance allowance{1e-3 * tolerance};
  const Channels scales = tolerance_scales(wide);
  for (std::size_t c = 0; c < channel_count; ++c)
    allowance.absolute[c] = 1e-8 * tolerance * scales[c];

  OrbitMemory memory(orbit);
  ModeBatches solver(memory, m, std::nullopt);
  Channels sum{};
  double precision = 0;
  for (int l = lowest_l(m); l <= highest_l + 3; ++l) {
    std::vector<ModeIndex> modes;
    for (int k = -l - 2 * m - 8; k <= l - m + beyond + 6; ++k) {
      for (int n = -highest_n; n <= highest_n; ++n) {
        if (m > 0 || solver.frequency(k, n) > 0) modes.push_back({k, n});
      }
    }
    for (std::size_t first = 0; first < modes.size(); first += batch_size) {
      const auto count = static_cast<int>(std::min<std::size_t>(batch_size, modes.size() - first));
      solver.solve(l, std::span(modes).subspan(first, count), allowance, precision);
      for (int lane = 0; lane < count; ++lane) {
        for (std::size_t c = 0; c < channel_count; ++c) sum[c] += solver.rates(lane)[c].value;
      }
    }
  }
  return sum;
}

}  // namespace gyroflux::testing
