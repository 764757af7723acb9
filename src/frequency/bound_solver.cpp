#include "gyroflux/frequency/bound_solver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/frequency/bound_derivative.hpp"
#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/math/sentence.hpp"
#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/waves/flux_sum.hpp"

namespace gyroflux {
namespace {

/// Looser sums would end before their terms have settled into a decay.
constexpr double loosest_tolerance = 1e-2;

BoundFlux solve(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                const Channels& floor, const StopPoll& should_stop) {
  if (m < 0) throw std::invalid_argument("m must be at least 0");
  if (!(tolerance > 0)) throw std::invalid_argument("the tolerance must be positive");
  BoundFlux flux;
  flux.shortfall = bound_refusal(orbit, m, tolerance, derivative);
  if (!flux.shortfall.empty()) return flux;
  const double aim = std::min(tolerance, loosest_tolerance);
  flux = sum_bound_spectrum(orbit, m, aim, floor, should_stop);
  // The orbit is solved with guard digits, and loses some of them next to the separatrix.
  const double conditioning = 1e-18 * (m + 2) * orbit.p / (orbit.p - orbit.separatrix);
  for (std::size_t c = 0; c < channel_count; ++c) {
    channel(flux, c).error += conditioning * std::abs(channel(flux, c).value);
  }
  if (m > 0 || orbit.e > 0 || orbit.cos_inclination < 1) {
    for (Rate* energy : {&flux.infinity.energy, &flux.horizon.energy}) {
      if (energy->error < smallest_bound_flux) energy->error = smallest_bound_flux;
    }
  }
  if (derivative && flux.shortfall.empty()) {
    add_spin_derivatives(flux, orbit, m, aim, floor, should_stop);
  }
  return flux;
}

/// The shares of all m add up to a few, and each m aims at a tenth of its own.
Channels share_of(const BoundFlux& sum, int m) {
  Channels share{};
  for (std::size_t c = 0; c < channel_count; ++c) {
    const double size = std::abs(channel(sum, c).value);
    if (size > 0) share[c] = 2 * size / (20 + m);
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

BoundFlux total(const BoundOrbit& orbit, double tolerance, bool derivative,
                const StopPoll& should_stop) {
  const auto sum_at = [&](double own_tolerance) {
    return solve_series(
        bound_series(tolerance, highest_bound_m), [&](int m, Terms, const Flux& sum) {
          return bound_flux_for_total(orbit, m, own_tolerance, derivative, sum, should_stop);
        });
  };
  const FluxSum sum = sum_at(tolerance);
  if (sum.tighter_tolerance == 0 || tolerance == tightest_bound_tolerance) return sum.total;
  return sum_at(std::max(sum.tighter_tolerance, tightest_bound_tolerance)).total;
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
  if (derivative && (orbit.cos_inclination < 1 || !has_spinning_bound_orbits(orbit.dynamics))) {
    return sentence(needs, "T and cos_inclination = 1 for a derivative in sigma");
  }
  return "";
}

BoundFlux bound_flux(const BoundOrbit& orbit, int m, double tolerance,
                     const StopPoll& should_stop) {
  return judged(solve(orbit, m, tolerance, false, {}, should_stop), tolerance);
}

BoundFlux bound_flux_and_derivative(const BoundOrbit& orbit, int m, double tolerance,
                                    const StopPoll& should_stop) {
  return judged(solve(orbit, m, tolerance, true, {}, should_stop), tolerance);
}

BoundFlux bound_flux_for_total(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                               const BoundFlux& earlier, const StopPoll& should_stop) {
  return solve(orbit, m, tolerance, derivative, share_of(earlier, m), should_stop);
}

BoundFlux bound_flux_as_term(const BoundOrbit& orbit, int m, double tolerance, bool derivative,
                             const StopPoll& should_stop) {
  Channels floor{};
  if (m != 2 && bound_refusal(orbit, m, tolerance, derivative).empty()) {
    BoundFlux guide = solve(orbit, 2, loosest_tolerance, false, {}, should_stop);
    if (guide.stopped) return guide;
    floor = share_of(guide, m);
    // On the horizon the m can cancel, and leave a total that is smaller than the guide.
    for (std::size_t c = loss_members.size(); c < channel_count; ++c) floor[c] /= 4;
  }
  BoundFlux flux = solve(orbit, m, tolerance, derivative, floor, should_stop);
  if (!flux.shortfall.empty()) return flux;
  BoundFlux raised{flux.infinity,        flux.horizon, flux.dinfinity_dsigma,
                   flux.dhorizon_dsigma, {},           {}};
  for (std::size_t c = 0; c < channel_count; ++c) {
    channel(raised, c).value = std::max(std::abs(channel(flux, c).value), floor[c]);
  }
  if (!bound_shortfall(raised, tolerance).empty())
    flux.shortfall = bound_shortfall(flux, tolerance);
  return flux;
}

BoundFlux bound_total_flux(const BoundOrbit& orbit, double tolerance, const StopPoll& should_stop) {
  return total(orbit, tolerance, false, should_stop);
}

BoundFlux bound_total_flux_and_derivative(const BoundOrbit& orbit, double tolerance,
                                          const StopPoll& should_stop) {
  return total(orbit, tolerance, true, should_stop);
}

}  // namespace gyroflux
