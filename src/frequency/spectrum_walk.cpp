#include "gyroflux/frequency/spectrum_walk.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/math/sentence.hpp"

namespace gyroflux {
namespace {

/// The shares of the tolerance for the remainder in l, for each one in k and in n, and for sampling
/// one mode. An inclined orbit has many more lines to divide its share among.
constexpr double shell_share = 2e-2;
constexpr double line_share = 1e-3;
constexpr double equatorial_end_share = 1e-3;
constexpr double inclined_end_share = 2e-4;
constexpr double sampling_share = 0.05;  // of an end's

/// Between two polls: about a millisecond, in nodes of the orbit.
constexpr int work_per_poll = 8000;
constexpr int work_per_batch = 100;

using Batch = std::array<ModeIndex, batch_size>;

}  // namespace

WideChannels SpectrumWalk::walk(const SeriesPlan& plan, int batch, double share, const auto& take) {
  const SeriesWalk<WideChannels> series(plan, batch, channels_, take,
                                        [&] { return allowed(share); });
  for (std::size_t c = 0; c < channels_; ++c) remainders[c] += 2 * series.remainder[c];
  return series.sum;
}

SpectrumWalk::SpectrumWalk(ModeBatches& solver, int m, const SpectrumGoal& goal,
                           const StopPoll& should_stop)
    : solver_(solver),
      orbit_(solver.orbit()),
      m_(m),
      goal_(goal),
      should_stop_(should_stop),
      channels_(solver.channels()),
      end_share_(orbit_.cos_inclination < 1 ? inclined_end_share : equatorial_end_share),
      spin_coupling_(std::pow((1 + orbit_.e) / orbit_.p, 1.5)),
      work_(work_per_poll) {
  const int l = lowest_l(m);
  sides_ = {{{m < 2 ? -l - m : 0, l - m}, {-l - m, l - m}}};
  walk({.first = l, .last = l, .lowest = l, .may_rise = true}, 1, shell_share,
       [this](std::span<const int> degree, std::span<WideChannels> sizes) {
         sizes[0] = shell(degree[0]);
       });
  for (std::size_t c = 0; c < channels_; ++c) {
    const double scatter = scatter_unit_[c] * std::sqrt(scatter_[c]);
    errors[c] += scatter + remainders[c];
    round_off[c] += scatter;
  }
}

/// While the sum is under way a rate may pass through zero, so its gross size counts a little. A
/// derivative is measured against its rate too.
WideChannels SpectrumWalk::allowed(double share) const {
  WideChannels allowed{};
  for (std::size_t c = 0; c < channels_; ++c) {
    const double own = share * goal_.tolerance * std::max(std::abs(values[c]), 0.1 * gross_[c]);
    allowed[c] = std::max(own, c < channel_count ? share * goal_.tolerance * goal_.floor[c]
                                                 : allowed[c - channel_count]);
  }
  return allowed;
}

/// For m = 0 the negative frequencies are the mirrors of the positive ones.
WideChannels SpectrumWalk::shell(int l) {
  if (l > highest_bound_l) {
    throw std::runtime_error(sentence("the sum over l has not converged by ", highest_bound_l));
  }
  WideChannels sum = side_of_shell(l, 1);
  if (m_ == 0) return sum;
  const WideChannels negative = side_of_shell(l, -1);
  for (std::size_t c = 0; c < channels_; ++c) sum[c] += negative[c];
  return sum;
}

/// With e = 0 a line is one mode, and a batch takes several lines.
void SpectrumWalk::add_lines(int l, int side, std::span<const int> wanted, Lines& lines) {
  Batch batch;
  std::size_t count = 0;
  for (const int k : wanted) {
    const auto [place, is_new] = lines.try_emplace(k);
    if (!is_new) continue;
    if (orbit_.e > 0) {
      place->second = line(l, k, side);
    } else if ((solver_.frequency(k, 0) >= 0) == (side > 0)) {
      batch[count++] = {k, 0};
    }
  }
  if (count == 0) return;
  std::array<WideChannels, batch_size> sizes;
  add_modes(l, std::span(batch).first(count), sizes, side_of(side).precision);
  for (std::size_t i = 0; i < count; ++i) lines[batch[i].k] = sizes[i];
}

/// The rates on the horizon can have lobes in k far from the peak, behind a dip: next to omega = 0,
/// where the other side ends, and in the superradiant band of a fast-spinning hole. A pair of lines
/// is solved at each place, until it has been faint in two shells that could have reached it.
void SpectrumWalk::visit_outposts(int l, int side, Lines& lines) {
  if (m_ == 0 || orbit_.a == 0) return;
  Side& own = side_of(side);
  const auto line_at = [side](double omega, double at_zero, double at_one) {
    const double k = std::clamp((omega - at_zero) / (at_one - at_zero), -1e6, 1e6);
    return static_cast<int>(side > 0 ? std::ceil(k) : std::floor(k));
  };
  std::array<std::optional<int>, 3> outposts = {
      line_at(0, solver_.frequency(0, 0), solver_.frequency(1, 0))};
  if (const auto corotation = wide_corotation(orbit_.a, m_, side)) {
    for (const int quarters : {2, 3}) {
      const int k = line_at(*corotation * quarters / 4, solver_.turning_frequencies(0)[0],
                            solver_.turning_frequencies(1)[0]);
      if (side > 0 ? k < own.first : k > own.last)
        outposts[quarters - 1] = std::clamp(k, -l - m_, l - m_);
    }
  }
  const WideChannels matters = allowed(0.03 * line_share);
  for (std::size_t i = 0; i < outposts.size(); ++i) {
    if (!outposts[i] || own.faint_shells[i] >= 2) continue;
    const std::array pair = {*outposts[i], *outposts[i] + side};
    add_lines(l, side, pair, lines);
    bool is_faint = true;
    for (const int k : pair) {
      for (std::size_t c = 0; c < channels_; ++c) is_faint &= lines[k][c] <= matters[c];
    }
    const bool is_in_reach = std::abs(pair[0] + m_) <= l;
    own.faint_shells[i] = is_faint && is_in_reach ? own.faint_shells[i] + 1 : 0;
    if (is_faint) continue;
    own.first = std::min({own.first, pair[0], pair[1]});
    own.last = std::max({own.last, pair[0], pair[1]});
  }
}

/// The first shell is searched wherever it can radiate. Each later one starts from the lines that
/// were bright in the one before, or had the peak of a channel. Those move outward by up to one.
WideChannels SpectrumWalk::side_of_shell(int l, int side) {
  Lines lines;
  if (orbit_.cos_inclination == 1) {
    add_lines(l, side, std::array{0}, lines);
    return lines[0];
  }
  Side& own = side_of(side);
  const auto take = [&](std::span<const int> wanted, std::span<WideChannels> sizes) {
    add_lines(l, side, wanted, lines);
    for (std::size_t i = 0; i < wanted.size(); ++i) sizes[i] = lines[wanted[i]];
  };
  // The first peak sets what matters.
  if (l == lowest_l(m_)) add_lines(l, side, std::array{side > 0 ? own.last : own.first}, lines);
  visit_outposts(l, side, lines);
  walk({.first = own.first, .last = own.last}, orbit_.e > 0 ? 1 : batch_size, line_share, take);

  WideChannels sum{};
  WideChannels highest{};
  std::array<int, 2 * channel_count> peak{};
  for (const auto& [k, sizes] : lines) {
    for (std::size_t c = 0; c < channels_; ++c) {
      sum[c] += sizes[c];
      if (sizes[c] <= highest[c]) continue;
      highest[c] = sizes[c];
      peak[c] = k;
    }
  }
  if (highest[0] > 0) own.first = own.last = peak[0];
  const WideChannels matters = allowed(1e-3 * line_share);
  for (std::size_t c = 1; c < channels_; ++c) {
    if (highest[c] <= matters[c]) continue;
    own.first = std::min(own.first, peak[c]);
    own.last = std::max(own.last, peak[c]);
  }
  const WideChannels bright = allowed(3 * line_share);
  for (const auto& [k, sizes] : lines) {
    if (std::ranges::equal(sizes, bright, std::less_equal())) continue;
    own.first = std::min(own.first, k);
    own.last = std::max(own.last, k);
  }
  (side > 0 ? own.last : own.first) += side;
  return sum;
}

WideChannels SpectrumWalk::line(int l, int k, int side) {
  const auto shape = spectral_line_around(orbit_, solver_.frequency(k, 0),
                                          solver_.turning_frequencies(k), l, m_, k, side);
  if (!shape) return {};
  SeriesPlan plan = shape->plan;
  if (solver_.measures_strain()) plan.fastest_decay = std::sqrt(plan.fastest_decay);
  plan.last = last_that_matters(l, k, side, *shape);
  if (shape->corotation && shape->corotation->dip < plan.last + plan.block) {
    plan.first = std::min(plan.first, shape->corotation->lobe);
  }
  double& remembered = side_of(side).precision;
  double precision = remembered;
  bool is_first = true;
  return walk(plan, batch_size, end_share_,
              [&](std::span<const int> indices, std::span<WideChannels> sizes) {
                Batch batch;
                for (std::size_t i = 0; i < indices.size(); ++i) batch[i] = {k, side * indices[i]};
                add_modes(l, std::span(batch).first(indices.size()), sizes, precision);
                if (std::exchange(is_first, false)) remembered = precision;
              });
}

/// Searches down from the hole's own frequency for a lobe beyond the planned ones. A faint term
/// clears a long stretch below it, but only half as long as the fastest decay would allow.
int SpectrumWalk::last_that_matters(int l, int k, int side, const SpectralLine& shape) {
  if (shape.ringing <= shape.plan.last) return shape.plan.last;
  const WideChannels matters = allowed(1e-2 * end_share_);
  const auto cleared_by = [&](double share) {
    return std::max(1, static_cast<int>((2 - std::log(share)) / (4 * shape.decay)));
  };
  constexpr double faintest = 1e-12;
  int stride = cleared_by(faintest);
  bool is_glance = true;
  for (int top = shape.ringing; top > shape.plan.last;) {
    stride = std::min(stride, (top - shape.plan.last - 1) / batch_size + 1);
    Batch batch;
    int count = 0;
    for (int index = top; count < batch_size && index > shape.plan.last; index -= stride)
      batch[count++] = {k, side * index};
    solve(l, std::span(batch).first(count), {0.1, allowed(1e-6 * end_share_), is_glance},
          probe_precision_);
    int shortest = cleared_by(faintest);
    const bool was_glance = std::exchange(is_glance, true);
    for (int lane = 0; lane < count && side * batch[lane].n >= top; ++lane) {
      const int index = side * batch[lane].n;
      double share = faintest;
      bool is_resolved = false;
      for (std::size_t c = 0; c < channels_; ++c) {
        const Measured& rate = solver_.rates(lane)[c];
        const double size = std::abs(rate.value);
        is_resolved |= size > std::max(matters[c], rate.error());
        is_glance &= !(was_glance && size > std::max(matters[c], rate.round_off + rate.truncation));
        if (matters[c] > 0) share = std::max(share, size / matters[c]);
      }
      if (is_resolved) return index;
      if (!is_glance) {
        top = index;
        break;
      }
      shortest = cleared_by(share);
      top = std::min(top, index - shortest);
    }
    stride = std::max(1, 2 * shortest / 3);
  }
  return shape.plan.last;
}

void SpectrumWalk::solve(int l, std::span<const ModeIndex> batch, const WideAllowance& allowance,
                         double& precision) {
  if (work_ >= work_per_poll) {
    if (should_stop_ && should_stop_()) throw Stopped{};
    work_ = 0;
  }
  solver_.solve(l, batch, allowance, precision);
  work_ += work_per_batch + solver_.samples();
}

/// A rate within its round-off of zero says nothing of the decay, and counts only as an error.
void SpectrumWalk::add_modes(int l, std::span<const ModeIndex> batch, std::span<WideChannels> sizes,
                             double& precision) {
  const WideChannels absolute = allowed(sampling_share * end_share_);
  solve(l, batch, {5e-3 * goal_.tolerance, absolute}, precision);
  for (int lane = 0; lane < std::ssize(batch); ++lane) {
    const auto [k, n] = batch[lane];
    WideChannels& size = sizes[lane] = {};
    if (m_ == 0 && k == 0 && n == 0) continue;
    const RatedMode& mode = solver_.rates(lane);
    bool is_worth_keeping = false;
    double check = 0;
    for (std::size_t c = 0; c < channels_; ++c) {
      const Measured& rate = mode[c];
      check += rate.value + rate.error();
      values[c] += rate.value;
      errors[c] += rate.error() - rate.scatter_bound;
      round_off[c] += std::max(rate.round_off - rate.scatter_bound, 0.0);
      if (rate.scatter > scatter_unit_[c]) {
        scatter_[c] *= std::pow(scatter_unit_[c] / rate.scatter, 2);
        scatter_unit_[c] = rate.scatter;
      }
      if (rate.scatter > 1e-8 * scatter_unit_[c])
        scatter_[c] += std::pow(rate.scatter / scatter_unit_[c], 2);

      // Neither a derivative nor a rate that is linear in sigma may look small by changing sign.
      double own = std::abs(rate.value);
      if (c >= channel_count) {
        own += spin_coupling_ * size[c - channel_count];
      } else if (const double base = mode.geodesic[c].value; base != 0) {
        geodesic[c] += base;
        own = std::abs(base) + std::abs(rate.value - base);
      }
      if (own > rate.round_off + rate.truncation) size[c] = own;
      gross_[c] += size[c];
      is_worth_keeping |= size[c] > absolute[c];
    }
    if (!std::isfinite(check)) {
      throw std::runtime_error(
          sentence("the mode l = ", l, ", k = ", k, ", n = ", n, " overflows double precision"));
    }
    if (is_worth_keeping && goal_.lists_modes) {
      modes.push_back(solver_.mode(lane));
    } else {
      unlisted += std::abs(mode[0].value);
    }
  }
}

}  // namespace gyroflux
