#include "gyroflux/waves/mode_sum.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "gyroflux/waves/series_tail.hpp"

namespace gyroflux {
namespace {

using Modes = std::span<const ModeFlux>;

/// One summed quantity and its relative error.
struct Column {
  double ModeFlux::*value;
  double ModeFlux::*error;
  double ModeDecay::*decay;
  int degree;  ///< beyond that of ModeDecay: a derivative in sigma brings down another m
};

constexpr Column at_infinity{&ModeFlux::infinity, &ModeFlux::error, &ModeDecay::infinity, 0};
constexpr Column at_horizon{&ModeFlux::horizon, &ModeFlux::error_horizon, &ModeDecay::horizon, 0};
constexpr Column slope_at_infinity{&ModeFlux::dinfinity_dsigma, &ModeFlux::error_dinfinity,
                                   &ModeDecay::infinity, 1};
constexpr Column slope_at_horizon{&ModeFlux::dhorizon_dsigma, &ModeFlux::error_dhorizon,
                                  &ModeDecay::horizon, 1};

/// m = 1 is no guide to the decay, and three more modes are the fewest that show it.
constexpr int fewest_modes = 4;

/// A sum that is zero has underflowed or cancelled, and has no correct digit.
double relative(double error, double value) { return value == 0 ? 1 : error / std::abs(value); }

double horizon_scale(const ModeFlux& flux, const ModeSumGoal& goal) {
  const bool larger = goal.horizon_scale == HorizonScale::LargerFlux;
  return std::max(std::abs(flux.horizon), larger ? flux.infinity : 0);
}

/// Whether an estimated error of either flux is above the tolerance.
bool too_inaccurate(const ModeFlux& flux, const ModeSumGoal& goal) {
  const double scale = horizon_scale(flux, goal);
  const double share = scale > 0 ? std::abs(flux.horizon) / scale : 1;
  return flux.error > goal.tolerance || share * flux.error_horizon > goal.tolerance;
}

double magnitude_sum(Modes modes, Column column) {
  double sum = 0;
  for (const ModeFlux& mode : modes) sum += std::abs(mode.*column.value);
  return sum;
}

std::vector<double> terms_of(Modes modes, Column column) {
  std::vector<double> terms;
  for (const ModeFlux& mode : modes.subspan(1)) terms.push_back(mode.*column.value);
  return terms;
}

SeriesTail tail_of(Modes modes, Column column) { return series_tail(terms_of(modes, column)); }

/// The tail that the form of the terms at high m implies, if their decay is known. It holds across
/// the dip where the mass and the spin radiate against each other, which a geometric tail takes for
/// the end of the series.
std::optional<SeriesTail> asymptotic_tail(Modes modes, Column column) {
  constexpr double margin = 1.5;  // for the corrections to that form, of relative order 1 / m
  const double ratio = modes.back().decay.*column.decay;
  if (std::isnan(ratio)) return std::nullopt;
  SeriesTail tail = polynomial_tail(terms_of(modes, column), static_cast<int>(modes.size()), ratio,
                                    modes.back().decay.degree + column.degree);
  tail.remainder *= margin;
  return tail;
}

/// The tail of a column that may change sign or be noisy, from that of a `guide` which decays
/// steadily. Their quotient grows at most in proportion to m.
SeriesTail tail_beside(Modes modes, Column column, Column guide, SeriesTail tail) {
  if (!std::isfinite(tail.remainder)) return tail;
  double quotient = 0;
  for (const ModeFlux& mode : modes.subspan(modes.size() / 2)) {
    if (mode.*guide.value == 0) continue;
    quotient = std::max(quotient, std::abs(mode.*column.value / mode.*guide.value));
  }
  tail.remainder *= quotient * (1 + 1 / ((1 - tail.ratio) * modes.size()));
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

/// Counts the remainders into the errors of `total`, and predicts how many more modes are needed.
double count_remainders(Modes modes, const ModeSumGoal& goal, ModeFlux& total) {
  const SeriesTail infinity = tail_of(modes, at_infinity);
  // The horizon flux dips where the mass and the spin cancel, and seems to decay fast before that.
  // So it is taken to decay no faster than the flux at infinity. Its own decay may be mere noise
  // where it is measured against the larger flux.
  SeriesTail horizon = tail_beside(modes, at_horizon, at_infinity, infinity);
  if (goal.horizon_scale == HorizonScale::Itself) {
    const SeriesTail own = tail_of(modes, at_horizon);
    if (own.remainder > horizon.remainder) horizon = own;
  }
  double needed = 0;
  const auto count = [&](Column column, SeriesTail tail, double scale, bool is_flux) {
    const double value = total.*column.value;
    if (std::isnan(value)) return;
    const double used = is_flux ? total.*column.error * std::abs(value) : missing;
    const double target = remainder_target(goal.tolerance * scale, used);
    double more = tail.terms_until(target);
    if (const auto asymptotic = asymptotic_tail(modes, column)) {
      more = reconciled(more, asymptotic->terms_until(target), static_cast<double>(modes.size()));
      tail.remainder = std::max(tail.remainder, asymptotic->remainder);
    }
    needed = std::max(needed, more);
    if (value != 0) total.*column.error += relative(tail.remainder, value);
  };
  count(at_infinity, infinity, total.infinity, true);
  count(at_horizon, horizon, horizon_scale(total, goal), true);
  const double slope_scale = magnitude_sum(modes, slope_at_infinity);
  count(slope_at_infinity, tail_beside(modes, slope_at_infinity, at_infinity, infinity),
        slope_scale, false);
  count(slope_at_horizon, tail_beside(modes, slope_at_horizon, at_horizon, horizon),
        std::max(magnitude_sum(modes, slope_at_horizon),
                 goal.horizon_scale == HorizonScale::LargerFlux ? slope_scale : 0),
        false);
  return needed;
}

/// The shortfall of a sum whose remainder is small enough. That of a mode is forgiven only if it is
/// about the mode's error, and the error of the sum is known to be within the tolerance.
std::string final_shortfall(Modes modes, const ModeSumGoal& goal, const ModeFlux& total) {
  if (too_inaccurate(total, goal) && total.shortfall.empty()) {
    return "the errors of the modes add up to more than the tolerance";
  }
  if (too_inaccurate(total, goal) || std::isnan(total.error + total.error_horizon)) {
    return total.shortfall;
  }
  for (const ModeFlux& mode : modes) {
    if (!mode.shortfall.empty() && !too_inaccurate(mode, goal)) return mode.shortfall;
  }
  return "";
}

}  // namespace

ModeFlux sum_modes(Modes modes) {
  ModeFlux total;
  if (modes.empty()) return total;
  for (const Column column : {at_infinity, at_horizon, slope_at_infinity, slope_at_horizon}) {
    double value = 0;
    double error = 0;
    for (const ModeFlux& mode : modes) {
      value += mode.*column.value;
      error += std::abs(mode.*column.value) * mode.*column.error;
    }
    total.*column.value = value;
    total.*column.error = relative(error, value);
  }
  for (const ModeFlux& mode : modes) {
    if (total.shortfall.empty()) total.shortfall = mode.shortfall;
  }
  return total;
}

ModeSum sum_all_modes(Modes modes, const ModeSumGoal& goal) {
  const int count = static_cast<int>(modes.size());
  ModeSum sum{sum_modes(modes), 0};
  ModeFlux& total = sum.total;
  if (count > 0 && !(std::isfinite(total.infinity) && std::isfinite(total.horizon))) {
    if (total.shortfall.empty()) total.shortfall = "a mode of the sum over m has no flux";
    return sum;
  }

  const double needed = count > 0 ? count_remainders(modes, goal, total) : 1;
  if (needed == 0) {
    total.shortfall = final_shortfall(modes, goal, total);
    return sum;
  }
  // An early prediction is too rough to give up on.
  if (count >= goal.highest_m || (4 * count >= goal.highest_m && count >= 4 * fewest_modes &&
                                  count + needed > 2 * goal.highest_m)) {
    total.shortfall = "the sum over m would not converge by m = " + std::to_string(goal.highest_m) +
                      "; the orbit is too near the light ring for this tolerance";
    return sum;
  }
  total.shortfall = "the sum over m is not finished at m = " + std::to_string(count);
  const int batch = count < fewest_modes
                        ? fewest_modes - count
                        : static_cast<int>(std::clamp(0.8 * needed, 1.0, 1.0 * count));
  sum.further = std::min(batch, goal.highest_m - count);
  return sum;
}

}  // namespace gyroflux
