// Sums over all m on random orbits, against explicit sums that use no estimate of a remainder.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <span>
#include <vector>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/frequency/total_flux.hpp"
#include "gyroflux/waves/mode_sum.hpp"

namespace gyroflux::testing {

inline constexpr std::array summed_values{&ModeFlux::infinity, &ModeFlux::horizon,
                                          &ModeFlux::dinfinity_dsigma, &ModeFlux::dhorizon_dsigma};
inline constexpr std::array summed_errors{&ModeFlux::error, &ModeFlux::error_horizon,
                                          &ModeFlux::error_dinfinity, &ModeFlux::error_dhorizon};

struct SumCase {
  OrbitRequest request;
  CircularOrbit orbit;
  double tolerance = 0;
  bool derivative = false;
};

/// Anywhere in the solver's range. Over a third lie close to a fast hole with sigma of a few, where
/// the modes dip, and two draws in seven have a quadrupole. The tolerance is between 0.1 and 1e-10,
/// but no tighter than about `reach` modes can meet.
inline SumCase random_sum_case(std::mt19937& random, bool derivative, int reach) {
  const auto uniform = [&random](double low, double high) {
    return std::uniform_real_distribution<double>(low, high)(random);
  };
  const auto log_uniform = [&](double low, double high) {
    return low * std::pow(high / low, uniform(0, 1));
  };
  const bool dipping = uniform(0, 1) < 0.4;
  while (true) {
    constexpr std::array dynamics = {Dynamics::T,  Dynamics::P, Dynamics::OKS, Dynamics::Ham,
                                     Dynamics::NW, Dynamics::T, Dynamics::T};
    const std::size_t kind = random() % dynamics.size();
    OrbitRequest request{dynamics[kind]};
    if (kind > 4) request.quadrupole = std::copysign(log_uniform(0.03, 30), uniform(-1, 2));
    const double phase = dipping ? uniform(0, pi) : uniform(-pi, pi);
    request.a = 0.998 * std::sin(phase);
    const double size = uniform(0, 1) < 0.5 ? uniform(0, 1) : log_uniform(1, 100);
    request.sigma = dipping ? uniform(0.8, 4) : std::copysign(size, uniform(-1, 1));
    const double light_ring = 2 * (1 + std::cos(2 * std::acos(-request.a) / 3));
    const double farthest = dipping ? 1 : uniform(0, 1) < 0.8 ? 10 : 1e6;
    request.value = light_ring * (1 + log_uniform(0.005, farthest));
    auto orbit = find_orbit(request).orbit;
    if (orbit && uniform(0, 1) < 0.5) {
      request.locator = Locator::Frequency;
      request.value = orbit->x;
      orbit = find_orbit(request).orbit;
    }
    if (!orbit || !frequency_domain_refusal(*orbit, 1, 0.1).empty()) continue;
    const ModeDecay decay = mode_decay(*orbit);
    const double tightest = std::pow(std::max(decay.infinity, decay.horizon), reach);
    if (tightest > 0.1) continue;
    return {request, *orbit, log_uniform(std::max(tightest, 1e-10), 0.1), derivative};
  }
}

/// At least 18 modes, until the last third of them hold less than a hundredth of the tolerance of
/// each flux, or the solver's range ends. The first eight are good to 1e-12, and each later one to
/// about 1e-4 of the tolerance of the sum.
inline std::vector<ModeFlux> explicit_modes(const SumCase& sum) {
  std::vector<ModeFlux> modes;
  double share = 1;  // of the last third
  for (int m = 1; m <= highest_frequency_m && (m <= 18 || share > sum.tolerance / 100); ++m) {
    const double own = m <= 8 ? 1e-12 : std::clamp(1e-4 * sum.tolerance / share, 1e-12, 1e-3);
    modes.push_back(sum.derivative ? frequency_domain_flux_and_derivative(sum.orbit, m, own,
                                                                          sum.request.locator)
                                   : frequency_domain_flux(sum.orbit, m, own));
    const ModeFlux all = sum_modes(modes);
    const ModeFlux last = sum_modes(std::span(modes).last((m + 2) / 3));
    share = std::max(last.infinity / all.infinity, last.horizon / all.horizon);
  }
  return modes;
}

/// The sum as the command forms it, in batches, or one m at a time. It has a shortfall if it asks
/// for more than these modes.
inline ModeFlux replay(std::span<const ModeFlux> modes, double tolerance, bool in_batches) {
  for (std::size_t count = 0;;) {
    const ModeSum sum = sum_all_modes(modes.first(count), {tolerance, highest_frequency_m});
    count += in_batches ? sum.further : 1;
    if (sum.further == 0 || count > modes.size()) return sum.total;
  }
}

/// The largest distance from the truth as a share of the stated error. Zero if nothing is claimed.
inline double share_of_error(const ModeFlux& total, const ModeFlux& truth) {
  double share = 0;
  for (std::size_t i = 0; i < summed_values.size() && total.shortfall.empty(); ++i) {
    const double value = total.*summed_values[i];
    if (std::isnan(value)) continue;
    const double distance = std::abs(truth.*summed_values[i] / value - 1);
    const double own = distance / total.*summed_errors[i];
    if (std::isnan(own)) return HUGE_VAL;
    share = std::max(share, own);
  }
  return share;
}

struct SumVerdict {
  ModeFlux truth;
  ModeFlux library;
  double library_share = 0;
  double replay_share = 0;  ///< the worst at four tolerances a decade, from the case's up to 0.1
};

inline SumVerdict judge(const SumCase& sum) {
  const std::vector<ModeFlux> modes = explicit_modes(sum);
  SumVerdict verdict{sum_modes(modes),
                     sum.derivative
                         ? total_flux_and_derivative(sum.orbit, sum.tolerance, sum.request.locator)
                         : total_flux(sum.orbit, sum.tolerance)};
  verdict.library_share = share_of_error(verdict.library, verdict.truth);
  for (int i = 0; i <= -4 * std::log10(10 * sum.tolerance); ++i) {
    for (const bool in_batches : {false, true}) {
      const ModeFlux total = replay(modes, std::pow(10, -1 - i / 4.0), in_batches);
      verdict.replay_share = std::max(verdict.replay_share, share_of_error(total, verdict.truth));
    }
  }
  return verdict;
}

}  // namespace gyroflux::testing
