#pragma once

#include <functional>
#include <optional>

#include "gyroflux/orbit/dual.hpp"

namespace gyroflux {

/// The one equation left for a circular orbit, and two quantities to be tracked along its root.
struct Balance {
  Dual residual;
  Dual omega;
  Dual binding_energy;
};

/// An equation for a positive unknown, with one parameter. Empty where it is not physical.
using Equation = std::function<std::optional<Balance>(const Dual& parameter, const Dual& unknown)>;

/// A root of an Equation. Each slope is the total derivative by the parameter along the branch.
struct BranchPoint {
  Extended parameter = 0;
  Dual unknown;
  Dual omega;
  Dual binding_energy;
  bool rising = false;  ///< the sign of d residual / d unknown, which flips only across a fold
};

/// The root that Newton's method reaches from `guess`, if it contracts from the first step on.
std::optional<BranchPoint> root_near(const Equation& equation, Extended parameter, Extended guess);

/// Follows the root at `from` to the parameter `to`. Where the branch folds back or stops being
/// physical on the way, the result is its last point, within about 1e-12 of the end. It also
/// stops at the first point that satisfies `far_enough`.
BranchPoint follow(const Equation& equation, const BranchPoint& from, Extended to,
                   bool (*far_enough)(const BranchPoint&) = nullptr);

/// As `follow`, but empty unless the branch gets there.
std::optional<BranchPoint> reach(const Equation& equation, const std::optional<BranchPoint>& from,
                                 Extended to);

/// The zero of `function` between two points of one branch at which its signs differ. It
/// is approached from `first`; `last` may be the end of the branch, from which no step leads away.
BranchPoint zero_between(const Equation& equation, const BranchPoint& first,
                         const BranchPoint& last,
                         const std::function<Extended(const BranchPoint&)>& function);

/// The minimum of `function` between two points of one branch, approached from `first`.
BranchPoint minimum_between(const Equation& equation, const BranchPoint& first,
                            const BranchPoint& last,
                            const std::function<Extended(const BranchPoint&)>& function);

}  // namespace gyroflux
