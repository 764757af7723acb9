#pragma once

#include <array>
#include <functional>
#include <span>

#include "gyroflux/waves/bound_sum.hpp"
#include "gyroflux/waves/flux.hpp"
#include "gyroflux/waves/mode_sum.hpp"

// The one sum over m. Each kind of path brings its own estimate of the terms to come.
namespace gyroflux {

using Terms = std::span<const Flux>;
using FluxSum = BoundSum;

/// What the terms so far foretell.
struct Tail {
  std::array<double, rate::count> remainder{};  ///< bounds the rest of each rate's series
  int further = 0;                              ///< how many more m it takes; zero if none
  bool is_hopeless = false;                     ///< the sum should be given up now
  double tighter_tolerance = 0;                 ///< as in BoundSum
};

struct Series {
  int lowest_m = 0;
  int highest_m = 0;  ///< the end of the solver's range
  std::function<Tail(Terms, const Flux& total)> tail;
  /// Of a total that needs no further m. Its errors hold the remainders.
  std::function<std::string(Terms, const Flux& total)> shortfall;
  const char* why_too_slow = nullptr;  ///< if the cause of that is known
};

Series circle_series(const ModeSumGoal& goal, const ModeDecay& decay);
Series bound_series(double tolerance, int highest_m);

/// The sum of exactly these terms. What is missing in one is missing in the sum, and the first
/// shortfall is passed on.
Flux sum_fluxes(Terms terms);

/// The state of the sum over all m, given the first terms in order; there may be none yet.
FluxSum sum_series(Terms terms, const Series& series);

/// Has `solve` give one m after another, until the sum ends.
FluxSum solve_series(const Series& series,
                     const std::function<Flux(int m, Terms, const Flux& total)>& solve);

}  // namespace gyroflux
