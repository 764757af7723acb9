// The tail of a circle's sum over m.
#include "gyroflux/waves/mode_sum.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "gyroflux/waves/flux_sum.hpp"
#include "gyroflux/waves/series_tail.hpp"

namespace gyroflux {
namespace {

using namespace rate;

/// m = 1 is no guide to the decay, and three more modes are the fewest that show it.
constexpr int fewest_modes = 4;
/// For the corrections to the form of the terms at high m, which are of relative order 1 / m.
constexpr double asymptotic_margin = 1.5;
/// A batch stays under the prediction, since a mode too many is wasted.
constexpr double batch_share = 0.8;

double horizon_scale(const Flux& flux, const ModeSumGoal& goal) {
  const bool larger = goal.horizon_scale == HorizonScale::LargerFlux;
  return std::max(std::abs(flux.horizon.energy.value), larger ? flux.infinity.energy.value : 0);
}

/// Whether an estimated error of either flux is above the tolerance.
bool too_inaccurate(const Flux& flux, const ModeSumGoal& goal) {
  const ModeFlux view = view_of(flux);
  const double scale = horizon_scale(flux, goal);
  const double share = scale > 0 ? std::abs(view.horizon) / scale : 1;
  return view.error > goal.tolerance || share * view.error_horizon > goal.tolerance;
}

double magnitude_sum(Terms terms, Index index) {
  double sum = 0;
  for (const Flux& term : terms) sum += std::abs(rate_of(term, index).value);
  return sum;
}

std::vector<double> values_of(Terms terms, Index index) {
  std::vector<double> values;
  for (const Flux& term : terms.subspan(1)) values.push_back(rate_of(term, index).value);
  return values;
}

/// The tail of a rate that may change sign or be noisy, from that of a `guide` which decays
/// steadily. Their quotient grows at most in proportion to m.
SeriesTail tail_beside(Terms terms, Index index, Index guide, SeriesTail tail) {
  if (!std::isfinite(tail.remainder)) return tail;
  double quotient = 0;
  for (const Flux& term : terms.subspan(terms.size() / 2)) {
    if (rate_of(term, guide).value == 0) continue;
    quotient =
        std::max(quotient, std::abs(rate_of(term, index).value / rate_of(term, guide).value));
  }
  tail.remainder *= quotient * (1 + 1 / ((1 - tail.ratio) * terms.size()));
  return tail;
}

/// The remainder to aim for: a share of the allowance, less if the modes' own errors use it up.
double remainder_target(double allowance, double used) {
  if (std::isnan(used)) return allowance / 4;
  return std::clamp(allowance - used, allowance / 100, allowance / 4);
}

/// How many more modes are needed after `count`, from the two tails' predictions. The geometric one
/// is the better guide, but it sees an end before a dip, and none where the modes rise out of it.
double reconciled(double geometric, double asymptotic, double count) {
  if (geometric == 0) return std::min(asymptotic, count);
  return std::min(geometric, 2 * asymptotic + fewest_modes);
}

Tail circle_tail(Terms terms, const Flux& total, const ModeSumGoal& goal, const ModeDecay& decay) {
  if (terms.empty()) return {.further = fewest_modes};
  const int count = static_cast<int>(terms.size());
  const SeriesTail infinity = series_tail(values_of(terms, energy_infinity));
  // The horizon flux dips where the mass and the spin cancel, and seems to decay fast before that.
  // So it is taken to decay no faster than the flux at infinity. Its own decay may be mere noise
  // where it is measured against the larger flux.
  SeriesTail horizon = tail_beside(terms, energy_horizon, energy_infinity, infinity);
  if (goal.horizon_scale == HorizonScale::Itself) {
    const SeriesTail own = series_tail(values_of(terms, energy_horizon));
    if (own.remainder > horizon.remainder) horizon = own;
  }
  Tail tail;
  double needed = 0;
  const auto add = [&](Index index, SeriesTail geometric, double ratio, double scale) {
    if (std::isnan(rate_of(total, index).value)) return;
    const bool is_slope = index >= channel_count;
    const double target =
        remainder_target(goal.tolerance * scale, is_slope ? missing : rate_of(total, index).error);
    double more = geometric.terms_until(target);
    tail.remainder[index] = geometric.remainder;
    // The form of the terms at high m holds across that dip, which a geometric tail takes for the
    // end of the series. A derivative in sigma brings down another m.
    if (!std::isnan(ratio)) {
      SeriesTail asymptotic =
          polynomial_tail(values_of(terms, index), count, ratio, decay.degree + (is_slope ? 1 : 0));
      asymptotic.remainder *= asymptotic_margin;
      more = reconciled(more, asymptotic.terms_until(target), count);
      tail.remainder[index] = std::max(geometric.remainder, asymptotic.remainder);
    }
    needed = std::max(needed, more);
  };
  add(energy_infinity, infinity, decay.infinity, total.infinity.energy.value);
  add(energy_horizon, horizon, decay.horizon, horizon_scale(total, goal));
  const double slope_scale = magnitude_sum(terms, dinfinity_dsigma);
  add(dinfinity_dsigma, tail_beside(terms, dinfinity_dsigma, energy_infinity, infinity),
      decay.infinity, slope_scale);
  add(dhorizon_dsigma, tail_beside(terms, dhorizon_dsigma, energy_horizon, horizon), decay.horizon,
      std::max(magnitude_sum(terms, dhorizon_dsigma),
               goal.horizon_scale == HorizonScale::LargerFlux ? slope_scale : 0));
  if (needed == 0) return tail;
  tail.further = count < fewest_modes
                     ? fewest_modes - count
                     : static_cast<int>(std::clamp(batch_share * needed, 1.0, 1.0 * count));
  // An early prediction is too rough to give up on.
  tail.is_hopeless = 4 * count >= goal.highest_m && count >= 4 * fewest_modes &&
                     count + needed > 2 * goal.highest_m;
  return tail;
}

/// That of a mode is forgiven only if it is about the mode's error, and the error of the sum is
/// known to be within the tolerance.
std::string final_shortfall(Terms terms, const Flux& total, const ModeSumGoal& goal) {
  if (too_inaccurate(total, goal)) {
    return total.shortfall.empty() ? "the errors of the modes add up to more than the tolerance"
                                   : total.shortfall;
  }
  if (std::isnan(total.infinity.energy.error + total.horizon.energy.error)) return total.shortfall;
  for (const Flux& term : terms) {
    if (!term.shortfall.empty() && !too_inaccurate(term, goal)) return term.shortfall;
  }
  return "";
}

std::vector<Flux> fluxes_of(std::span<const ModeFlux> modes) {
  std::vector<Flux> fluxes(modes.size());
  std::ranges::transform(modes, fluxes.begin(), flux_of);
  return fluxes;
}

}  // namespace

Series circle_series(const ModeSumGoal& goal, const ModeDecay& decay) {
  return {1, goal.highest_m,
          [=](Terms terms, const Flux& total) { return circle_tail(terms, total, goal, decay); },
          [=](Terms terms, const Flux& total) { return final_shortfall(terms, total, goal); },
          "the orbit is too near the light ring for this tolerance"};
}

ModeFlux sum_modes(std::span<const ModeFlux> modes) {
  return view_of(sum_fluxes(fluxes_of(modes)));
}

ModeSum sum_all_modes(std::span<const ModeFlux> modes, const ModeSumGoal& goal) {
  const FluxSum sum = sum_series(
      fluxes_of(modes), circle_series(goal, modes.empty() ? ModeDecay() : modes.back().decay));
  return {view_of(sum.total), sum.further};
}

}  // namespace gyroflux
