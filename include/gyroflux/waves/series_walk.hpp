#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "gyroflux/waves/lobed_series.hpp"

namespace gyroflux {

/// The walk of lobed_series.hpp, for any array of `Sizes`, and for terms that come in batches.
template <class Sizes>
class SeriesWalk {
 public:
  /// take(indices, sizes) adds up to `batch` terms to the sum, and gives their magnitudes. Only the
  /// first `channels` of them count. allowed() bounds the remainder on each side.
  SeriesWalk(const SeriesPlan& plan, int batch, std::size_t channels, const auto& take,
             const auto& allowed)
      : plan_(plan), channels_(channels), low_(plan.last + 1), high_(plan.last) {
    indices_.reserve(batch);
    sizes_.resize(batch);
    lower_.reserve(4 * batch);
    upper_.reserve(4 * batch);
    while (low_ - batch >= plan.first) extend(batch, 0, take);
    if (low_ > plan.first) share_out(batch, low_ - plan.first, true, true, take);

    // The ends advance together, so that each can lean on the terms of the other.
    std::optional<Sizes> above;
    std::optional<Sizes> below;
    while (true) {
      const Sizes bound = allowed();
      if (!below) below = low_ == plan.lowest ? Sizes{} : remainder_beyond(low_, 1, bound);
      if (!above) above = high_ == plan.highest ? Sizes{} : remainder_beyond(high_, -1, bound);
      if (above && below) break;
      share_out(batch, 0, !below, !above, take);
    }
    for (std::size_t c = 0; c < channels; ++c) remainder[c] = (*above)[c] + (*below)[c];
  }

  Sizes sum{};        ///< of the magnitudes of the terms taken
  Sizes remainder{};  ///< bounds the terms left out between `lowest` and `highest`

 private:
  /// A block this far below what is allowed ends the series, even if its noise does not fall.
  static constexpr double negligible_share = 1e-4;

  /// Takes `owed` terms below, and divides the rest of a batch among the open ends.
  void share_out(int batch, int owed, bool is_open_below, bool is_open_above, const auto& take) {
    const auto room = [](bool is_open, double terms) {
      return is_open ? static_cast<int>(std::min(terms, 1e6)) : 0;
    };
    const int room_below = room(is_open_below, 1.0 * low_ - owed - plan_.lowest);
    const int room_above = room(is_open_above, 1.0 * plan_.highest - high_);
    const int free = batch - owed;
    if (free == 1 && owed == 0 && room_below > 0 && room_above > 0) {
      extend(1, 0, take);
      return extend(0, 1, take);
    }
    const int up = std::min(room_above, std::max(free - room_below, (free + 1) / 2));
    extend(owed + std::min(room_below, free - up), up, take);
  }

  void extend(int down, int up, const auto& take) {
    indices_.clear();
    for (int i = 0; i < down; ++i) indices_.push_back(--low_);
    for (int i = 0; i < up; ++i) indices_.push_back(++high_);
    take(std::span<const int>(indices_), std::span(sizes_).first(indices_.size()));
    for (int i = 0; i < down + up; ++i) {
      (i < down ? lower_ : upper_).push_back(sizes_[i]);
      for (std::size_t c = 0; c < channels_; ++c) sum[c] += sizes_[i][c];
    }
  }

  const Sizes& term(int index) const {
    return index <= plan_.last ? lower_[plan_.last - index] : upper_[index - plan_.last - 1];
  }

  /// The remainder beyond one `end`, if it is within `allowed`. From there the terms run `inward`.
  std::optional<Sizes> remainder_beyond(int end, int inward, const Sizes& allowed) const {
    const int count = high_ - low_ + 1;
    if (count < plan_.block) return std::nullopt;
    Sizes last{};
    Sizes before{};
    for (int i = 0; i < std::min(count, 2 * plan_.block); ++i) {
      const Sizes& own = term(end + inward * i);
      Sizes& block = i < plan_.block ? last : before;
      for (std::size_t c = 0; c < channels_; ++c) block[c] += own[c];
    }
    // This many more blocks may be as large as the last.
    const double level = inward > 0 ? std::max(1.0 * end - plan_.plateau, 0.0) / plan_.block : 0;
    Sizes rest{};
    for (std::size_t c = 0; c < channels_; ++c) {
      if (last[c] == 0 ||
          (last[c] <= negligible_share * allowed[c] && !(plan_.may_rise && c == 0))) {
        rest[c] = last[c] * (level + 100);
        continue;
      }
      if (count < 2 * plan_.block || !(last[c] < before[c])) return std::nullopt;
      // The last block is counted again, since the next may be as large.
      const double next = std::max(last[c], plan_.fastest_decay * before[c]);
      rest[c] = next * (level + before[c] / (before[c] - next));
      if (!(rest[c] <= allowed[c])) return std::nullopt;
    }
    return rest;
  }

  SeriesPlan plan_;
  std::size_t channels_;
  int low_, high_;
  std::vector<Sizes> lower_, upper_;  ///< outward from plan.last, which is the first of `lower_`
  std::vector<int> indices_;
  std::vector<Sizes> sizes_;
};

}  // namespace gyroflux
