#include "gyroflux/time_domain/travelling_source.hpp"

#include <array>
#include <cmath>
#include <memory>
#include <utility>

namespace gyroflux {
namespace {

/// A step needs three patches at once, and begins with the last one of the step before.
struct PatchCache {
  struct Entry {
    std::int64_t half_step = -1;
    double amplitude = 0;
    SourcePatch patch;
  };

  MovingSource spreader;
  Schedule schedule;
  std::function<SourceMoment(double)> moment_at;
  std::array<Entry, 3> entries{};

  SourceValue at(double tau) {
    // By the half step, so that a resumed run has the very same patches.
    const std::int64_t half_step = std::llround(2 * (tau - schedule.start) / schedule.dt);
    Entry& entry = entries[half_step % entries.size()];
    if (std::exchange(entry.half_step, half_step) != half_step) {
      const SourceMoment moment =
          moment_at(schedule.start + static_cast<double>(half_step) * schedule.dt / 2);
      entry.amplitude = moment.amplitude;
      if (moment.amplitude != 0) spreader.spread(moment.body, entry.patch);
    }
    return {&entry.patch, entry.amplitude};
  }
};

}  // namespace

Source travelling_source(MovingSource spreader, const Schedule& schedule,
                         std::function<SourceMoment(double)> moment_at) {
  const auto cache =
      std::make_shared<PatchCache>(PatchCache{std::move(spreader), schedule, std::move(moment_at)});
  return [cache](double tau) { return cache->at(tau); };
}

}  // namespace gyroflux
