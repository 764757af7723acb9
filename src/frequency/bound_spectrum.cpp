#include "gyroflux/frequency/bound_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "gyroflux/frequency/spectrum_walk.hpp"
#include "gyroflux/waves/flux.hpp"

namespace gyroflux {
namespace {

constexpr int most_passes = 3;

/// A lobe that was never seen can be several times what an end allows, however small the last terms
/// were. So no error is stated below this share.
constexpr double least_share = 0.05;

/// What each of the WideChannels is measured against.
WideChannels wide_scales(const BoundFlux& flux, std::size_t channels) {
  WideChannels scales{};
  std::ranges::copy(tolerance_scales(flux), scales.begin());
  for (std::size_t c = channel_count; c < channels; ++c)
    scales[c] = std::max(scales[c - channel_count], std::abs(rate_of(flux, c).value));
  return scales;
}

/// Drops the faintest modes, as long as together they stay within half the tolerance.
std::vector<BoundMode> modes_that_matter(const std::vector<BoundMode>& modes,
                                         const WideChannels& scales, double tolerance) {
  std::vector<std::pair<double, const BoundMode*>> ranked;
  ranked.reserve(modes.size());
  for (const BoundMode& mode : modes) {
    double weight = 0;
    std::size_t c = 0;
    for (const Losses* losses :
         {&mode.infinity, &mode.horizon, &mode.dinfinity_dsigma, &mode.dhorizon_dsigma}) {
      for (const auto member : loss_members) {
        const double size = std::abs((losses->*member).value);
        if (scales[c] > 0 && size > weight * scales[c]) weight = size / scales[c];
        ++c;
      }
    }
    ranked.emplace_back(weight, &mode);
  }
  std::ranges::sort(ranked);
  double dropped = 0;
  const auto faintest = std::ranges::find_if(
      ranked, [&](const auto& next) { return (dropped += next.first) > tolerance / 2; });
  if (faintest != ranked.end()) ranked.erase(ranked.begin(), faintest);
  std::ranges::sort(ranked, {}, [](const auto& entry) {
    return std::tuple(entry.second->l, entry.second->k, entry.second->n);
  });
  std::vector<BoundMode> kept;
  kept.reserve(ranked.size());
  for (const auto& entry : ranked) kept.push_back(*entry.second);
  return kept;
}

/// The unseen lobes of a derivative are to those of its rate as the remainders that were seen.
void allow_for_unseen_lobes(BoundFlux& flux, const SpectrumWalk& walk, std::size_t channels,
                            const SpectrumGoal& aim) {
  for (std::size_t c = 0; c < channels; ++c) {
    const std::size_t own = c % channel_count;
    double unseen = std::max(std::abs(walk.values[own]), aim.floor[own]);
    if (c != own) {
      const double share = walk.remainders[own] > 0 ? walk.remainders[c] / walk.remainders[own] : 1;
      unseen = std::max(std::abs(walk.values[c]), std::min(share, 1.0) * unseen);
    }
    Rate& rate = rate_of(flux, c);
    rate.error = std::max(rate.error, least_share * aim.tolerance * unseen);
  }
}

BoundFlux converged_sum(const BoundOrbit& orbit, int m, const SpectrumGoal& goal,
                        const StopPoll& should_stop) {
  ModeBatches solver(*OrbitMemory::of(orbit), m, goal.derivative);
  const std::size_t channels = solver.channels();
  SpectrumGoal aim = goal;
  // Where the modes cancel, or the lines are very many, one pass can leave too much out.
  for (int pass = 1;; ++pass) {
    const SpectrumWalk walk(solver, m, aim, should_stop);
    BoundFlux flux;
    for (std::size_t c = 0; c < channels; ++c) rate_of(flux, c) = {walk.values[c], walk.errors[c]};
    const WideChannels scales = wide_scales(flux, channels);
    double excess = 0;
    for (std::size_t c = 0; c < channels; ++c) {
      const double tolerance =
          std::max(goal.tolerance, c < channel_count ? 0 : tightest_bound_derivative_tolerance);
      const double allowed =
          std::max(0.3 * tolerance * std::max(scales[c], goal.floor[c % channel_count]),
                   10 * walk.round_off[c]);
      if (allowed > 0) excess = std::max(excess, walk.errors[c] / allowed);
    }
    if (excess > 1 && pass < most_passes) {
      aim.tolerance /= 4 * excess;
      continue;
    }
    allow_for_unseen_lobes(flux, walk, channels, aim);
    for (std::size_t c = 0; is_linear_in_spin(orbit) && c < channel_count; ++c)
      rate_of(flux, rate::geodesic_of(c)) = {walk.geodesic[c], channel(flux, c).error};
    flux.modes = modes_that_matter(walk.modes, scales, goal.tolerance);
    return flux;
  }
}

}  // namespace

BoundFlux sum_spectrum(const BoundOrbit& orbit, int m, const SpectrumGoal& goal,
                       const StopPoll& should_stop) {
  BoundFlux failed;
  try {
    return converged_sum(orbit, m, goal, should_stop);
  } catch (const SpectrumWalk::Stopped&) {
    failed.stopped = true;
    failed.shortfall = "the calculation was stopped";
  } catch (const std::runtime_error& error) {
    failed.shortfall = error.what();
  }
  return failed;
}

BoundFlux sum_bound_spectrum(const BoundOrbit& orbit, int m, double tolerance,
                             const Channels& floor, const StopPoll& should_stop) {
  return sum_spectrum(orbit, m, {tolerance, floor}, should_stop);
}

}  // namespace gyroflux
