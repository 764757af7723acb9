#include "gyroflux/waves/bound_sum.hpp"

#include <algorithm>
#include <limits>

#include "gyroflux/math/sentence.hpp"

namespace gyroflux {
namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

/// The decay is judged from the last two pairs of m, which must lie beyond m = 0 and 1.
constexpr int fewest_modes = 6;

/// The channels, and then the two derivatives.
template <class Flux>
auto& summand(Flux& flux, std::size_t index) {
  if (index < channel_count) return channel(flux, index);
  return index == channel_count ? flux.dinfinity_dsigma : flux.dhorizon_dsigma;
}
constexpr std::size_t summand_count = channel_count + 2;

/// The magnitudes of the last pair of terms and of the pair before. A term within its error of zero
/// says nothing of the decay, and is counted with that error.
struct Ending {
  double last = 0;
  double before = 0;

  Ending(std::span<const BoundFlux> by_m, std::size_t index) {
    for (std::size_t back = 0; back < 4; ++back) {
      const Rate& rate = summand(by_m[by_m.size() - 1 - back], index);
      if (std::abs(rate.value) > rate.error) (back < 2 ? last : before) += std::abs(rate.value);
    }
  }
  double ratio() const { return last == 0 ? 0 : last / before; }
};

struct Remainder {
  double size = infinite;
  double ratio = 1;  ///< from one pair of m to the next
};

/// A rate that changes sign dips and rises again, so none is taken to decay faster than the flux at
/// infinity, which keeps its sign. The power allows for a ratio that is still creeping up.
Remainder remainder(const Ending& own, const Ending& flux, double allowed) {
  const bool negligible = own.last < 1e-3 * allowed;
  const double ratio = std::max(flux.ratio(), negligible && own.ratio() >= 1 ? 0.5 : own.ratio());
  if (!(ratio < 1)) return {};
  const double slower = std::pow(ratio, 0.8);
  return {2 * std::max(own.last, ratio * own.before) * slower / (1 - slower), ratio};
}

}  // namespace

BoundFlux sum_bound_modes(std::span<const BoundFlux> by_m) {
  BoundFlux sum;
  if (by_m.empty()) return sum;
  for (std::size_t index = 0; index < summand_count; ++index) {
    Rate& total = summand(sum, index) = {0, 0};
    for (const BoundFlux& flux : by_m) {
      total.value += summand(flux, index).value;
      total.error += summand(flux, index).error;
    }
  }
  for (const BoundFlux& flux : by_m) {
    if (sum.shortfall.empty()) sum.shortfall = flux.shortfall;
    sum.stopped = sum.stopped || flux.stopped;
  }
  return sum;
}

BoundSum sum_all_bound_modes(std::span<const BoundFlux> by_m, double tolerance, int highest_m) {
  const int count = static_cast<int>(by_m.size());
  BoundSum sum{sum_bound_modes(by_m)};
  BoundFlux& total = sum.total;
  if (count > 0 && std::isnan(total.infinity.energy.value + total.horizon.energy.value)) return sum;

  const Channels scales = tolerance_scales(total);
  double further = std::max(fewest_modes - count, 0);
  double excess = 0;
  for (std::size_t index = 0; index < summand_count; ++index) {
    Rate& rate = summand(total, index);
    if (std::isnan(rate.value)) continue;
    if (count < fewest_modes) {
      rate.error = infinite;
      continue;
    }
    const double allowed =
        index < channel_count ? tolerance * scales[index]
                              : std::max(tolerance, tightest_bound_derivative_tolerance) *
                                    std::max(std::abs(rate.value),
                                             scales[(index - channel_count) * loss_members.size()]);
    const Remainder rest = remainder({by_m, index}, {by_m, 0}, allowed);
    const double target =
        rate.error < allowed ? std::max(allowed - rate.error, 0.01 * allowed) : 0.5 * rate.error;
    if (rest.size > target) {
      const double wanted =
          rest.ratio < 1 ? 2 * std::log(target / rest.size) / std::log(rest.ratio) : 2;
      further = std::max(further, std::clamp(0.8 * wanted, 1.0, 1.0 * count));
    }
    if (rate.error + rest.size > allowed) excess = std::max(excess, rate.error / allowed);
    rate.error += rest.size;
  }

  sum.further = std::clamp(static_cast<int>(further), 0, std::max(highest_m + 1 - count, 0));
  if (further == 0) {
    total.shortfall = bound_shortfall(total, tolerance);
    if (excess > 0) sum.tighter_tolerance = 0.1 * tolerance / excess;
  } else {
    total.shortfall = sentence("the sum over m has not converged by m = ", count - 1);
  }
  return sum;
}

}  // namespace gyroflux
