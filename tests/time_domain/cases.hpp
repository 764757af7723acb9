#pragma once

#include "gyroflux/time_domain/problem.hpp"

namespace gyroflux {

inline TimeCase circle_case(double a, double r, int m, const SolverSettings& solver = {}) {
  const Circle circle{find_orbit({.a = a, .value = r}).orbit.value(), Locator::Radius};
  return TimeCase({{Dynamics::T, a, 0}, circle, m, solver});
}

}  // namespace gyroflux
