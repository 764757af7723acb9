#include "gyroflux/waves/lobed_series.hpp"

#include <algorithm>
#include <deque>
#include <optional>

namespace gyroflux {
namespace {

/// A block this far below what is allowed ends the series, even if its noise does not fall.
constexpr double negligible_share = 1e-4;

/// The remainder beyond one end, if it is within `allowed`. The terms run inward from that end, and
/// `level` more of them may be as large as the last block's.
template <class Iterator>
std::optional<Channels> remainder_beyond(Iterator terms, std::size_t count, const SeriesPlan& plan,
                                         double level, const Channels& allowed) {
  const auto block = static_cast<std::size_t>(plan.block);
  if (count < block) return std::nullopt;
  Channels remainder;
  for (std::size_t c = 0; c < channel_count; ++c) {
    double last = 0;
    double before = 0;
    for (std::size_t i = 0; i < std::min(count, 2 * block); ++i) {
      (i < block ? last : before) += terms[i][c];
    }
    if (last == 0 || (last <= negligible_share * allowed[c] && !(plan.may_rise && c == 0))) {
      remainder[c] = last * (level / plan.block + 100);
      continue;
    }
    if (count < 2 * block || !(last < before)) return std::nullopt;
    // The last block is counted again, since the next may be as large.
    last = std::max(last, plan.fastest_decay * before);
    remainder[c] = last * (level / plan.block + before / (before - last));
    if (!(remainder[c] <= allowed[c])) return std::nullopt;
  }
  return remainder;
}

}  // namespace

SeriesSizes walk_series(const SeriesPlan& plan, const std::function<Channels(int)>& term,
                        const std::function<Channels()>& allowed) {
  std::deque<Channels> terms;
  int high = plan.last;
  int low = plan.first;
  for (int index = high; index >= low; --index) terms.push_front(term(index));

  // The ends advance in turn, so that each can lean on the terms of the other.
  std::optional<Channels> above;
  std::optional<Channels> below;
  while (!above || !below) {
    if (!below) {
      const double level = std::max(static_cast<double>(low) - plan.plateau, 0.0);
      below = low == plan.lowest
                  ? Channels{}
                  : remainder_beyond(terms.begin(), terms.size(), plan, level, allowed());
      if (!below) terms.push_front(term(--low));
    }
    if (!above) {
      above = high == plan.highest
                  ? Channels{}
                  : remainder_beyond(terms.rbegin(), terms.size(), plan, 0, allowed());
      if (!above) terms.push_back(term(++high));
    }
  }

  SeriesSizes sizes;
  for (std::size_t c = 0; c < channel_count; ++c) {
    for (const Channels& magnitudes : terms) sizes.sum[c] += magnitudes[c];
    sizes.remainder[c] = (*above)[c] + (*below)[c];
  }
  return sizes;
}

}  // namespace gyroflux
