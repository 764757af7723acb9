#include "gyroflux/waves/lobed_series.hpp"

#include "gyroflux/waves/series_walk.hpp"

namespace gyroflux {

SeriesSizes walk_series(const SeriesPlan& plan, const std::function<Channels(int)>& term,
                        const std::function<Channels()>& allowed) {
  const auto take = [&](std::span<const int> indices, std::span<Channels> sizes) {
    sizes[0] = term(indices[0]);
  };
  const SeriesWalk<Channels> walk(plan, 1, channel_count, take, allowed);
  return {walk.sum, walk.remainder};
}

}  // namespace gyroflux
