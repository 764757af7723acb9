// The tail of a bound orbit's sum over m.
#include "gyroflux/waves/bound_sum.hpp"

#include <algorithm>
#include <limits>

#include "gyroflux/waves/flux_sum.hpp"

namespace gyroflux {
namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

/// The decay is judged from the last two pairs of m, which must lie beyond m = 0 and 1.
constexpr int fewest_modes = 6;
/// A batch stays under the prediction, since a mode too many is wasted.
constexpr double batch_share = 0.8;
/// The ratio of the pairs to come is taken to this power, since it may still be creeping up.
constexpr double slowing = 0.8;

/// The size of a channel's term. One that is linear in sigma passes through zero at some m and then
/// rises again, so its two parts are added without their signs.
double envelope(const Flux& term, std::size_t channel) {
  const double value = rate_of(term, channel).value;
  const double geodesic = rate_of(term, rate::geodesic_of(channel)).value;
  return std::isnan(geodesic) ? std::abs(value) : std::abs(geodesic) + std::abs(value - geodesic);
}

/// A derivative can pass through zero too, so it is taken to keep its recent share of its rate.
/// Sums that have only the derivatives of the energy fluxes were stored without that, and must end
/// where they did.
double recent_share(Terms by_m, std::size_t channel) {
  double slopes = 0;
  double rates = 0;
  for (const Flux& term : by_m.last(fewest_modes)) {
    if (std::isnan(term.dcarter_infinity_dsigma.value)) return 0;
    slopes += std::abs(spin_slope(term, channel).value);
    rates += envelope(term, channel);
  }
  return rates > 0 ? slopes / rates : 0;
}

/// The magnitudes of the last pair of terms and of the pair before. A term within its error of zero
/// says nothing of the decay, and is counted with that error.
struct Ending {
  double last = 0;
  double before = 0;

  Ending(Terms by_m, std::size_t index) {
    const std::size_t channel = index % channel_count;
    const double share = index == channel ? 1 : recent_share(by_m, channel);
    for (std::size_t back = 0; back < 4; ++back) {
      const Flux& term = by_m[by_m.size() - 1 - back];
      const Rate& rate = rate_of(term, index);
      const double size = (index == channel ? 0 : std::abs(rate.value)) +
                          (share > 0 ? share * envelope(term, channel) : 0);
      if (size > rate.error) (back < 2 ? last : before) += size;
    }
  }
  double ratio() const { return last == 0 ? 0 : last / before; }
};

struct Remainder {
  double size = infinite;
  double ratio = 1;  ///< from one pair of m to the next
};

/// A rate that changes sign dips and rises again, so none is taken to decay faster than the flux at
/// infinity, which keeps its sign.
Remainder remainder(const Ending& own, const Ending& flux, double allowed) {
  const bool negligible = own.last < 1e-3 * allowed;
  const double ratio = std::max(flux.ratio(), negligible && own.ratio() >= 1 ? 0.5 : own.ratio());
  if (!(ratio < 1)) return {};
  const double slower = std::pow(ratio, slowing);
  return {2 * std::max(own.last, ratio * own.before) * slower / (1 - slower), ratio};
}

Tail bound_tail(Terms by_m, const Flux& total, double tolerance) {
  const int count = static_cast<int>(by_m.size());
  Tail tail;
  if (count < fewest_modes) {
    tail.remainder.fill(infinite);
    tail.further = fewest_modes - count;
    return tail;
  }
  const Channels scales = tolerance_scales(total);
  double excess = 0;
  for (std::size_t index = 0; index < rate::first_geodesic; ++index) {
    const Rate& rate = rate_of(total, index);
    if (std::isnan(rate.value)) continue;
    const double allowed = index < channel_count
                               ? tolerance * scales[index]
                               : std::max(tolerance, tightest_bound_derivative_tolerance) *
                                     std::max(std::abs(rate.value), scales[index - channel_count]);
    const Remainder rest = remainder({by_m, index}, {by_m, 0}, allowed);
    const double target =
        rate.error < allowed ? std::max(allowed - rate.error, 0.01 * allowed) : 0.5 * rate.error;
    if (rest.size > target) {
      const double wanted =
          rest.ratio < 1 ? 2 * std::log(target / rest.size) / std::log(rest.ratio) : 2;
      tail.further = std::max(tail.further,
                              static_cast<int>(std::clamp(batch_share * wanted, 1.0, 1.0 * count)));
    }
    if (rate.error + rest.size > allowed) excess = std::max(excess, rate.error / allowed);
    tail.remainder[index] = rest.size;
    if (index < channel_count) tail.remainder[rate::geodesic_of(index)] = rest.size;
  }
  if (excess > 0) tail.tighter_tolerance = 0.1 * tolerance / excess;
  return tail;
}

}  // namespace

Series bound_series(double tolerance, int highest_m) {
  return {0, highest_m,
          [=](Terms terms, const Flux& total) { return bound_tail(terms, total, tolerance); },
          [=](Terms, const Flux& total) { return bound_shortfall(total, tolerance); }};
}

BoundFlux sum_bound_modes(std::span<const BoundFlux> by_m) { return sum_fluxes(by_m); }

BoundSum sum_all_bound_modes(std::span<const BoundFlux> by_m, double tolerance, int highest_m) {
  return sum_series(by_m, bound_series(tolerance, highest_m));
}

}  // namespace gyroflux
