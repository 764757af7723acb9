#include "gyroflux/waves/mode_sum.hpp"

#include <algorithm>
#include <cmath>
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
};

constexpr Column at_infinity{&ModeFlux::infinity, &ModeFlux::error};
constexpr Column at_horizon{&ModeFlux::horizon, &ModeFlux::error_horizon};
constexpr Column slope_at_infinity{&ModeFlux::dinfinity_dsigma, &ModeFlux::error_dinfinity};
constexpr Column slope_at_horizon{&ModeFlux::dhorizon_dsigma, &ModeFlux::error_dhorizon};

/// m = 1 is no guide to the decay, and three more modes are the fewest that show it.
constexpr int fewest_modes = 4;

double relative(double error, double value) { return error == 0 ? 0 : error / std::abs(value); }

double magnitude_sum(Modes modes, Column column) {
  double sum = 0;
  for (const ModeFlux& mode : modes) sum += std::abs(mode.*column.value);
  return sum;
}

SeriesTail tail_of(Modes modes, Column column) {
  std::vector<double> terms;
  for (const ModeFlux& mode : modes.subspan(1)) terms.push_back(mode.*column.value);
  return series_tail(terms);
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

std::string first_shortfall(Modes modes) {
  const auto found =
      std::ranges::find_if(modes, [](const ModeFlux& mode) { return !mode.shortfall.empty(); });
  return found == modes.end() ? "" : found->shortfall;
}

/// Counts the remainders into the errors of `total`, and predicts how many more modes are needed.
double count_remainders(Modes modes, const ModeSumGoal& goal, double horizon_scale,
                        ModeFlux& total) {
  const SeriesTail infinity = tail_of(modes, at_infinity);
  SeriesTail horizon = tail_of(modes, at_horizon);
  if (goal.horizon_scale == HorizonScale::LargerFlux) {
    const SeriesTail bound = tail_beside(modes, at_horizon, at_infinity, infinity);
    if (bound.remainder < horizon.remainder) horizon = bound;
  }
  double needed = 0;
  const auto count = [&](Column column, const SeriesTail& tail, double scale, bool is_flux) {
    const double value = total.*column.value;
    if (std::isnan(value)) return;
    const double used = is_flux ? total.*column.error * std::abs(value) : missing;
    needed = std::max(needed, tail.terms_until(remainder_target(goal.tolerance * scale, used)));
    total.*column.error += relative(tail.remainder, value);
  };
  count(at_infinity, infinity, total.infinity, true);
  count(at_horizon, horizon, horizon_scale, true);
  const double slope_scale = magnitude_sum(modes, slope_at_infinity);
  count(slope_at_infinity, tail_beside(modes, slope_at_infinity, at_infinity, infinity),
        slope_scale, false);
  count(slope_at_horizon, tail_beside(modes, slope_at_horizon, at_horizon, horizon),
        std::max(magnitude_sum(modes, slope_at_horizon),
                 goal.horizon_scale == HorizonScale::LargerFlux ? slope_scale : 0),
        false);
  return needed;
}

/// Whether a derivative that some modes have is lost from the sum.
bool lost_derivative(Modes modes, const ModeFlux& total) {
  return std::isnan(total.dinfinity_dsigma) && std::ranges::any_of(modes, [](const ModeFlux& mode) {
           return !std::isnan(mode.dinfinity_dsigma);
         });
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
  total.shortfall = first_shortfall(modes);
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

  const double horizon_scale = std::max(
      std::abs(total.horizon), goal.horizon_scale == HorizonScale::LargerFlux ? total.infinity : 0);
  const double needed = count > 0 ? count_remainders(modes, goal, horizon_scale, total) : 1;
  const bool unestimated = std::isnan(total.error) || std::isnan(total.error_horizon);
  const bool too_large =
      total.error > goal.tolerance ||
      total.error_horizon * std::abs(total.horizon) > goal.tolerance * horizon_scale;

  if (needed == 0) {
    if (!too_large && !unestimated && !lost_derivative(modes, total)) total.shortfall.clear();
    if (too_large && total.shortfall.empty()) {
      total.shortfall = "the errors of the modes add up to more than the tolerance";
    }
    return sum;
  }
  // An early prediction is too rough to give up on.
  if (count >= goal.highest_m || (4 * count >= goal.highest_m && count >= 4 * fewest_modes &&
                                  count + needed > 2 * goal.highest_m)) {
    total.shortfall = "the sum over m does not converge by m = " + std::to_string(goal.highest_m) +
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
