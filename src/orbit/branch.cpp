#include "gyroflux/orbit/branch.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>
#include <limits>

namespace gyroflux {
namespace {

constexpr Extended largest_change = 0.25;  // of the unknown in one step, relative
constexpr Extended smallest_step = 1e-12;  // of the parameter, relative
constexpr int most_steps = 2000;
constexpr std::uintmax_t most_iterations = 100;
constexpr double newton_tolerance = 1e-10;  // relative; one more iteration follows
constexpr double hopeless_step = 1e-4;

// Two points lie on one branch if no fold is between them and their tangents explain their
// distance.
bool connected(const BranchPoint& from, const BranchPoint& to) {
  const Extended step = to.parameter - from.parameter;
  const Extended change = to.unknown.value - from.unknown.value;
  const Extended mismatch = change - step * (from.unknown.slope + to.unknown.slope) / 2;
  return from.rising == to.rising &&
         std::abs(mismatch) <= 0.25 * std::abs(change) + 1e-4 * from.unknown.value;
}

// Gives up once a steep branch has shrunk the steps below `hopeless` times both the parameter and
// the way left.
BranchPoint advance(const Equation& equation, BranchPoint from, Extended to, Extended hopeless,
                    bool (*far_enough)(const BranchPoint&)) {
  Extended step = std::abs(to - from.parameter);
  for (int count = 0; count < most_steps && from.parameter != to; ++count) {
    const Extended left = to - from.parameter;
    if (step * std::abs(from.unknown.slope) > largest_change * from.unknown.value) {
      step = largest_change * from.unknown.value / std::abs(from.unknown.slope);
    }
    const bool last = step >= std::abs(left);
    if (!last && step < smallest_step * std::abs(from.parameter)) break;
    const Extended span = std::min(std::abs(left), std::abs(from.parameter));
    if (step < hopeless * span && span * std::abs(from.unknown.slope) > from.unknown.value) break;
    const Extended next = last ? to : from.parameter + std::copysign(step, left);
    const Extended taken = next - from.parameter;
    const auto point = root_near(equation, next, from.unknown.value + taken * from.unknown.slope);
    if (point && connected(from, *point)) {
      // 1/slope^2 falls linearly to zero at a fold; stop short of where that is expected.
      const Extended growth = std::abs(point->unknown.slope) / std::abs(from.unknown.slope);
      step = std::abs(taken) * (growth > 1.2 ? std::max(0.8 / (growth * growth - 1), 0.1L) : 2);
      from = *point;
      if (far_enough != nullptr && far_enough(from)) break;
    } else {
      step = std::abs(taken) / 2;
    }
  }
  return from;
}

}  // namespace

std::optional<BranchPoint> root_near(const Equation& equation, Extended parameter, Extended guess) {
  Extended unknown = guess;
  Extended allowed = largest_change * guess;
  std::optional<Balance> by_unknown;
  // One iteration beyond convergence, so that the derivatives too belong to the root.
  for (bool converged = false, polished = false; !polished;) {
    by_unknown = equation(parameter, {unknown, 1});
    if (!by_unknown) return std::nullopt;
    const Extended correction = by_unknown->residual.value / by_unknown->residual.slope;
    const bool small = std::abs(correction) <= newton_tolerance * unknown;
    if (!small && !(std::abs(correction) <= allowed)) return std::nullopt;
    unknown -= correction;
    allowed = std::abs(correction) / 3;
    polished = converged && small;
    converged = converged || small;
  }
  const auto by_parameter = equation({parameter, 1}, unknown);
  if (!by_parameter || !by_unknown) return std::nullopt;
  const Extended slope = -by_parameter->residual.slope / by_unknown->residual.slope;
  const auto total = [slope](const Dual& partial, const Dual& through_unknown) {
    return Dual(partial.value, partial.slope + slope * through_unknown.slope);
  };
  return BranchPoint{
      .parameter = parameter,
      .unknown = {unknown, slope},
      .omega = total(by_parameter->omega, by_unknown->omega),
      .binding_energy = total(by_parameter->binding_energy, by_unknown->binding_energy),
      .rising = by_unknown->residual.slope > 0};
}

BranchPoint follow(const Equation& equation, const BranchPoint& from, Extended to,
                   bool (*far_enough)(const BranchPoint&)) {
  return advance(equation, from, to, 0, far_enough);
}

std::optional<BranchPoint> reach(const Equation& equation, const std::optional<BranchPoint>& from,
                                 Extended to) {
  if (!from) return std::nullopt;
  const BranchPoint end = advance(equation, *from, to, hopeless_step, nullptr);
  return end.parameter == to ? std::optional(end) : std::nullopt;
}

BranchPoint zero_between(const Equation& equation, const BranchPoint& first,
                         const BranchPoint& last,
                         const std::function<Extended(const BranchPoint&)>& function) {
  const bool ordered = first.parameter < last.parameter;
  const BranchPoint& low = ordered ? first : last;
  const BranchPoint& high = ordered ? last : first;
  BranchPoint best = std::abs(function(low)) < std::abs(function(high)) ? low : high;
  BranchPoint start = first;
  const auto value = [&](Extended parameter) {
    const BranchPoint point = follow(equation, start, parameter);
    if (function(point) * function(first) > 0) start = point;
    if (std::abs(function(point)) < std::abs(function(best))) best = point;
    return function(point);
  };
  std::uintmax_t iterations = most_iterations;
  boost::math::tools::toms748_solve(value, low.parameter, high.parameter, function(low),
                                    function(high), boost::math::tools::eps_tolerance<Extended>(),
                                    iterations);
  return best;
}

BranchPoint minimum_between(const Equation& equation, const BranchPoint& first,
                            const BranchPoint& last,
                            const std::function<Extended(const BranchPoint&)>& function) {
  const auto at = [&](Extended parameter) { return follow(equation, first, parameter); };
  std::uintmax_t iterations = most_iterations;
  const auto minimum = boost::math::tools::brent_find_minima(
      [&](Extended parameter) { return function(at(parameter)); },
      std::min(first.parameter, last.parameter), std::max(first.parameter, last.parameter),
      std::numeric_limits<Extended>::digits / 2, iterations);
  return at(minimum.first);
}

}  // namespace gyroflux
