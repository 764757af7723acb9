#include "gyroflux/frequency/bound_solver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/frequency/spectrum_walk.hpp"
#include "gyroflux/math/sentence.hpp"
#include "gyroflux/waves/flux_sum.hpp"

namespace gyroflux {
namespace {

/// Looser sums would end before their terms have settled into a decay.
constexpr double loosest_tolerance = 1e-2;

BoundGoal goal_of(double tolerance, bool derivative) {
  return {tolerance, derivative ? std::optional(HeldFixed::TurningPoints) : std::nullopt};
}

/// Why the derivative that is asked for cannot be had; empty if it can, or if none is.
std::string slope_shortfall(const BoundOrbit& orbit, const std::optional<HeldFixed>& derivative) {
  if (!derivative) return "";
  const std::string refusal = slope_refusal(orbit, *derivative);
  return refusal.empty() ? divergence_of(OrbitMemory::of(orbit)->variation(*derivative)) : refusal;
}

BoundFlux solve(const BoundOrbit& orbit, int m, SpectrumGoal goal, const StopPoll& should_stop) {
  if (m < 0) throw std::invalid_argument("m must be at least 0");
  if (!(goal.tolerance > 0)) throw std::invalid_argument("the tolerance must be positive");
  BoundFlux flux;
  flux.shortfall = bound_refusal(orbit, m, goal.tolerance, goal.derivative.has_value());
  if (!flux.shortfall.empty()) return flux;
  const std::string lost_slope = slope_shortfall(orbit, goal.derivative);
  if (!lost_slope.empty()) goal.derivative.reset();
  goal.tolerance = std::min(goal.tolerance, loosest_tolerance);
  flux = sum_spectrum(orbit, m, goal, should_stop);
  if (flux.shortfall.empty()) flux.shortfall = lost_slope;

  // The orbit is solved with guard digits, and loses some of them next to the separatrix.
  const std::shared_ptr<OrbitMemory> memory = OrbitMemory::of(orbit);
  const double conditioning =
      1e-18 * (m + 2) * orbit.p / (orbit.p - memory->expansion_point().separatrix);
  const double doubt = goal.derivative ? memory->variation(*goal.derivative).doubt : 0;
  for (std::size_t c = 0; c < channel_count; ++c) {
    Rate& rate = channel(flux, c);
    Rate& slope = spin_slope(flux, c);
    rate.error += conditioning * std::abs(rate.value);
    slope.error += (conditioning + doubt) * (std::abs(slope.value) + std::abs(rate.value));
  }
  if (m > 0 || orbit.e > 0 || orbit.cos_inclination < 1) {
    for (Rate* energy : {&flux.infinity.energy, &flux.horizon.energy}) {
      if (energy->error < smallest_bound_flux) energy->error = smallest_bound_flux;
    }
  }
  return flux;
}

/// The shares of all m add up to a few, and each m aims at a tenth of its own.
Channels share_of(const BoundFlux& sum, int m) {
  Channels share = tolerance_scales(sum);
  for (std::size_t c = 0; c < channel_count; ++c) {
    // The small rates of Q and of the radial action give those of a small inclination and e.
    const bool is_torque = loss_members[c % loss_members.size()] == &Losses::angular_momentum;
    const double size = is_torque ? share[c] : std::abs(channel(sum, c).value);
    share[c] = size > 0 ? 2 * size / (20 + m) : 0;
  }
  return share;
}

/// Names a power of ten that the rates would meet with room to spare, if they miss the tolerance.
std::string looser_advice(const BoundFlux& flux, double tolerance) {
  const Channels scales = tolerance_scales(flux);
  double worst = 0;
  for (std::size_t c = 0; c < channel_count; ++c) {
    if (channel(flux, c).error > 0) worst = std::max(worst, channel(flux, c).error / scales[c]);
  }
  const double looser = std::pow(10, std::ceil(std::log10(3 * worst)));
  if (worst <= tolerance || !(looser <= loosest_tolerance)) return "";
  return sentence("; ask for a tolerance of ", looser);
}

BoundFlux judged(BoundFlux flux, double tolerance) {
  if (flux.shortfall.empty()) {
    flux.shortfall = bound_shortfall(flux, tolerance) + looser_advice(flux, tolerance);
  }
  return flux;
}

}  // namespace

std::string bound_refusal(const BoundOrbit& orbit, int m, double tolerance, bool derivative) {
  constexpr const char* needs = "on an orbit given by p, the frequency method needs ";
  if (tolerance < tightest_bound_tolerance) {
    return sentence(needs, "a tolerance of at least ", tightest_bound_tolerance);
  }
  if (!(std::abs(orbit.a) <= largest_frequency_spin)) {
    return sentence(needs, "|a| <= ", largest_frequency_spin,
                    "; on the equator, use the time method");
  }
  if (orbit.e > largest_flux_eccentricity) {
    return sentence(needs, "e <= ", largest_flux_eccentricity,
                    "; on the equator, use the time method");
  }
  if (orbit.p > largest_flux_semilatus_rectum) {
    return sentence(needs, "p <= ", largest_flux_semilatus_rectum);
  }
  if (m > highest_bound_m) return sentence(needs, "m <= ", highest_bound_m);
  return derivative ? slope_refusal(orbit, HeldFixed::TurningPoints) : "";
}

BoundFlux bound_rates(const BoundOrbit& orbit, int m, const BoundGoal& goal,
                      const StopPoll& should_stop) {
  return judged(solve(orbit, m, {goal.tolerance, {}, goal.derivative}, should_stop),
                goal.tolerance);
}

BoundFlux bound_rates_as_term(const BoundOrbit& orbit, int m, const BoundGoal& goal,
                              const StopPoll& should_stop) {
  Channels floor{};
  if (m != 2 && bound_refusal(orbit, m, goal.tolerance, goal.derivative.has_value()).empty()) {
    const std::shared_ptr<OrbitMemory> memory = OrbitMemory::of(orbit);
    if (!memory->guide) {
      BoundFlux guide = solve(orbit, 2, {loosest_tolerance, {}, {}, false}, should_stop);
      if (guide.stopped) return guide;
      memory->guide = std::move(guide);
    }
    floor = share_of(*memory->guide, m);
    // On the horizon the m can cancel, and leave a total that is smaller than the guide.
    for (std::size_t c = loss_members.size(); c < channel_count; ++c) floor[c] /= 4;
  }
  BoundFlux flux = solve(orbit, m, {goal.tolerance, floor, goal.derivative}, should_stop);
  if (!flux.shortfall.empty()) return flux;
  BoundFlux raised;
  for (std::size_t c = 0; c < channel_count; ++c) {
    channel(raised, c) = {std::max(std::abs(channel(flux, c).value), floor[c]),
                          channel(flux, c).error};
    spin_slope(raised, c) = spin_slope(flux, c);
  }
  if (!bound_shortfall(raised, goal.tolerance).empty())
    flux.shortfall = bound_shortfall(flux, goal.tolerance);
  return flux;
}

BoundFlux bound_total_rates(const BoundOrbit& orbit, const BoundGoal& goal,
                            const StopPoll& should_stop) {
  const auto sum_at = [&](double tolerance) {
    return solve_series(bound_series(goal.tolerance, highest_bound_m), [&](int m, Terms,
                                                                           const Flux& sum) {
      return solve(orbit, m, {tolerance, share_of(sum, m), goal.derivative, false}, should_stop);
    });
  };
  FluxSum sum = sum_at(goal.tolerance);
  if (sum.tighter_tolerance > 0 && goal.tolerance != tightest_bound_tolerance)
    sum = sum_at(std::max(sum.tighter_tolerance, tightest_bound_tolerance));
  if (sum.total.shortfall.empty()) sum.total.shortfall = slope_shortfall(orbit, goal.derivative);
  return sum.total;
}

BoundFlux bound_flux(const BoundOrbit& orbit, int m, double tolerance,
                     const StopPoll& should_stop) {
  return bound_rates(orbit, m, {tolerance}, should_stop);
}

BoundFlux bound_flux_and_derivative(const BoundOrbit& orbit, int m, double tolerance,
                                    const StopPoll& should_stop) {
  return bound_rates(orbit, m, goal_of(tolerance, true), should_stop);
}

BoundFlux bound_flux_for_total(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                               const BoundFlux& earlier, const StopPoll& should_stop) {
  return solve(orbit, m,
               {tolerance, share_of(earlier, m), goal_of(tolerance, derivative).derivative},
               should_stop);
}

BoundFlux bound_flux_as_term(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                             const StopPoll& should_stop) {
  return bound_rates_as_term(orbit, m, goal_of(tolerance, derivative), should_stop);
}

BoundFlux bound_total_flux(const BoundOrbit& orbit, double tolerance, const StopPoll& should_stop) {
  return bound_total_rates(orbit, {tolerance}, should_stop);
}

BoundFlux bound_total_flux_and_derivative(const BoundOrbit& orbit, double tolerance,
                                          const StopPoll& should_stop) {
  return bound_total_rates(orbit, goal_of(tolerance, true), should_stop);
}

}  // namespace gyroflux
