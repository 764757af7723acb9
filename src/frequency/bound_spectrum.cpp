// The modes of one m lie in shells of equal l, and in each shell on lines of equal k. Positive and
// negative frequencies are summed apart, since the flux has a deep gap between them.
#include "gyroflux/frequency/bound_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

#include "gyroflux/frequency/bound_mode.hpp"
#include "gyroflux/frequency/spectral_line.hpp"
#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/sentence.hpp"
#include "gyroflux/waves/lobed_series.hpp"

namespace gyroflux {
namespace {

/// The shares of the tolerance for the remainder in l, for each one in k and in n, and for sampling
/// one mode. An inclined orbit has many more lines to divide its share among.
constexpr double shell_share = 2e-2;
constexpr double line_share = 1e-3;
constexpr double equatorial_end_share = 1e-3;
constexpr double inclined_end_share = 2e-4;
constexpr double sampling_share = 0.05;  // of an end's
constexpr int most_passes = 3;

/// A lobe that was never seen can be several times what an end allows, however small the last terms
/// were. So no error is stated below this share.
constexpr double least_share = 0.05;

/// Between two polls: about a millisecond, in samples of the orbit.
constexpr int work_per_poll = 8000;
constexpr int work_per_mode = 100;

struct Stopped {};

struct LineRange {
  int first, last;
};

/// One pass over the spectrum.
class SpectrumWalk {
 public:
  SpectrumWalk(BoundModeSolver& solver, const BoundOrbit& orbit, int m, double tolerance,
               const Channels& floor, const StopPoll& should_stop)
      : solver_(solver),
        orbit_(orbit),
        m_(m),
        tolerance_(tolerance),
        floor_(floor),
        should_stop_(should_stop),
        end_share_(orbit.cos_inclination < 1 ? inclined_end_share : equatorial_end_share) {
    for (std::size_t c = 0; c < channel_count; ++c) channel(flux, c) = {0, 0};
    const int l = lowest_l(m);
    peaks_ = {{{m < 2 ? -l - m : 0, l - m}, {-l - m, l - m}}};
    walk({.first = l, .last = l, .lowest = l, .may_rise = true}, shell_share,
         [this](int degree) { return shell(degree); });
    for (std::size_t c = 0; c < channel_count; ++c) {
      channel(flux, c).error += scatter_[c];
      round_off[c] += scatter_[c];
    }
  }

  BoundFlux flux;
  Channels round_off{};

 private:
  /// While the sum is under way a rate may pass through zero, so its gross size counts a little.
  Channels allowed(double share) const {
    Channels allowed;
    for (std::size_t c = 0; c < channel_count; ++c) {
      allowed[c] = share * tolerance_ *
                   std::max({std::abs(channel(flux, c).value), 0.1 * gross_[c], floor_[c]});
    }
    return allowed;
  }

  Channels walk(const SeriesPlan& plan, double share, const std::function<Channels(int)>& term) {
    const SeriesSizes sizes = walk_series(plan, term, [&] { return allowed(share); });
    for (std::size_t c = 0; c < channel_count; ++c)
      channel(flux, c).error += 2 * sizes.remainder[c];
    return sizes.sum;
  }

  /// For m = 0 the negative frequencies are the mirrors of the positive ones.
  Channels shell(int l) {
    if (l > highest_bound_l) {
      throw std::runtime_error(sentence("the sum over l has not converged by ", highest_bound_l));
    }
    Channels sum = side_of_shell(l, 1);
    if (m_ == 0) return sum;
    const Channels negative = side_of_shell(l, -1);
    for (std::size_t c = 0; c < channel_count; ++c) sum[c] += negative[c];
    return sum;
  }

  /// The first shell is searched wherever it can radiate. Each later one starts from the lines on
  /// which the channels of the one before had their peaks, which move outward by up to one.
  Channels side_of_shell(int l, int side) {
    if (orbit_.cos_inclination == 1) return line(l, 0, side);
    LineRange& range = peaks_[side > 0 ? 0 : 1];
    Channels highest{};
    std::array<int, channel_count> peak{};
    const Channels sum = walk({.first = range.first, .last = range.last}, line_share, [&](int k) {
      const Channels sizes = line(l, k, side);
      for (std::size_t c = 0; c < channel_count; ++c) {
        if (sizes[c] > highest[c]) std::tie(highest[c], peak[c]) = std::tie(sizes[c], k);
      }
      return sizes;
    });
    if (highest[0] > 0) range = {peak[0], peak[0]};
    const Channels matters = allowed(1e-3 * line_share);
    for (std::size_t c = 1; c < channel_count; ++c) {
      if (highest[c] <= matters[c]) continue;
      range = {std::min(range.first, peak[c]), std::max(range.last, peak[c])};
    }
    (side > 0 ? range.last : range.first) += side;
    return sum;
  }

  Channels line(int l, int k, int side) {
    if (orbit_.e == 0) {
      return (solver_.frequency(k, 0) >= 0) == (side > 0) ? mode(l, k, 0) : Channels{};
    }
    const auto shape = spectral_line(orbit_, solver_, l, m_, k, side);
    if (!shape) return {};
    SeriesPlan plan = shape->plan;
    plan.last = last_that_matters(l, k, side, *shape);
    if (shape->corotation && shape->corotation->dip < plan.last + plan.block) {
      plan.first = std::min(plan.first, shape->corotation->lobe);
    }
    return walk(plan, end_share_, [&](int index) { return mode(l, k, side * index); });
  }

  /// Searches down from the hole's own frequency for a lobe beyond the planned ones. From a faint
  /// term it takes a long step, but only half as long as the fastest decay would allow.
  int last_that_matters(int l, int k, int side, const SpectralLine& shape) {
    const Channels matters = allowed(1e-2 * end_share_);
    for (int index = shape.ringing; index > shape.plan.last;) {
      const BoundMode probe = solve(l, k, side * index, {0.1, allowed(1e-6 * end_share_)}).mode;
      double share = 1e-12;
      for (std::size_t c = 0; c < channel_count; ++c) {
        const Rate& rate = channel(probe, c);
        if (std::abs(rate.value) > std::max(matters[c], rate.error)) return index;
        if (matters[c] > 0) share = std::max(share, std::abs(rate.value) / matters[c]);
      }
      index -= std::max(1, static_cast<int>((2 - std::log(share)) / (4 * shape.decay)));
    }
    return shape.plan.last;
  }

  SolvedMode solve(int l, int k, int n, const ModeAllowance& allowance) {
    if (work_ >= work_per_poll) {
      if (should_stop_ && should_stop_()) throw Stopped{};
      work_ = 0;
    }
    const SolvedMode solved = solver_.solve(l, k, n, allowance);
    work_ += work_per_mode + solved.samples;
    return solved;
  }

  /// A rate within its round-off of zero says nothing of the decay, and counts only as an error.
  Channels mode(int l, int k, int n) {
    if (m_ == 0 && k == 0 && n == 0) return {};
    const Channels absolute = allowed(sampling_share * end_share_);
    const SolvedMode solved = solve(l, k, n, {5e-3 * tolerance_, absolute});
    Channels sizes{};
    bool worth_keeping = false;
    for (std::size_t c = 0; c < channel_count; ++c) {
      const Rate& rate = channel(solved.mode, c);
      if (!std::isfinite(rate.value + rate.error)) {
        throw std::runtime_error(
            sentence("the mode l = ", l, ", k = ", k, ", n = ", n, " overflows double precision"));
      }
      channel(flux, c).value += rate.value;
      channel(flux, c).error += rate.error - solved.scatter_bound[c];
      round_off[c] += std::max(solved.round_off[c] - solved.scatter_bound[c], 0.0);
      scatter_[c] = std::hypot(scatter_[c], solved.scatter[c]);
      if (std::abs(rate.value) > solved.round_off[c]) sizes[c] = std::abs(rate.value);
      gross_[c] += sizes[c];
      worth_keeping = worth_keeping || sizes[c] > absolute[c];
    }
    if (worth_keeping) flux.modes.push_back(solved.mode);
    return sizes;
  }

  BoundModeSolver& solver_;
  const BoundOrbit& orbit_;
  int m_;
  double tolerance_;
  Channels floor_;
  const StopPoll& should_stop_;
  double end_share_;
  Channels gross_{};
  Channels scatter_{};                ///< of the modes, which adds in quadrature
  std::array<LineRange, 2> peaks_{};  ///< of the positive and the negative frequencies
  int work_ = work_per_poll;
};

/// Drops the faintest modes, as long as together they stay within half the tolerance.
void keep_modes_that_matter(BoundFlux& flux, double tolerance) {
  const Channels scales = tolerance_scales(flux);
  const auto weight = [&scales](const BoundMode& mode) {
    double largest = 0;
    for (std::size_t c = 0; c < channel_count; ++c) {
      if (scales[c] > 0) largest = std::max(largest, std::abs(channel(mode, c).value) / scales[c]);
    }
    return largest;
  };
  std::vector<double> weights(flux.modes.size());
  std::ranges::transform(flux.modes, weights.begin(), weight);
  std::ranges::sort(weights);
  double dropped = 0;
  const auto faintest =
      std::ranges::find_if(weights, [&](double next) { return (dropped += next) > tolerance / 2; });
  if (faintest != weights.end()) {
    std::erase_if(flux.modes, [&](const BoundMode& mode) { return weight(mode) < *faintest; });
  }
  std::ranges::sort(flux.modes, {},
                    [](const BoundMode& mode) { return std::tuple(mode.l, mode.k, mode.n); });
}

}  // namespace

BoundFlux sum_bound_spectrum(const BoundOrbit& orbit, int m, double tolerance,
                             const Channels& floor, const StopPoll& should_stop) {
  BoundFlux failed;
  try {
    BoundModeSolver solver(orbit, m);
    double aim = tolerance;
    // Where the modes cancel, or the lines are very many, one pass can leave too much out.
    for (int pass = 1;; ++pass) {
      SpectrumWalk walk(solver, orbit, m, aim, floor, should_stop);
      const Channels scales = tolerance_scales(walk.flux);
      double excess = 0;
      for (std::size_t c = 0; c < channel_count; ++c) {
        const double allowed =
            std::max(0.3 * tolerance * std::max(scales[c], floor[c]), 10 * walk.round_off[c]);
        if (allowed > 0) excess = std::max(excess, channel(walk.flux, c).error / allowed);
      }
      if (excess <= 1 || pass == most_passes) {
        for (std::size_t c = 0; c < channel_count; ++c) {
          Rate& rate = channel(walk.flux, c);
          rate.error =
              std::max(rate.error, least_share * aim * std::max(std::abs(rate.value), floor[c]));
        }
        keep_modes_that_matter(walk.flux, tolerance);
        return std::move(walk.flux);
      }
      aim /= 4 * excess;
    }
  } catch (const Stopped&) {
    failed.stopped = true;
    failed.shortfall = "the calculation was stopped";
  } catch (const std::runtime_error& error) {
    failed.shortfall = error.what();
  }
  return failed;
}

}  // namespace gyroflux
