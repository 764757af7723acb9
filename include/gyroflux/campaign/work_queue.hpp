#pragma once

#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "gyroflux/campaign/workload.hpp"

namespace gyroflux {

/// In place of an m: all the cases of that orbit and rung, and their sum.
inline constexpr int whole_sum = -1;

struct QueuedCase {
  CaseId id;
  double core_seconds = 0;

  /// Costliest first, and among equals in the order of the rows.
  bool operator<(const QueuedCase& other) const {
    return core_seconds != other.core_seconds ? core_seconds > other.core_seconds : id < other.id;
  }
};

/// The cases that are ready to start. It reads results from a catalog that outlives it.
class WorkQueue {
 public:
  /// A frequency-domain sum that is not begun, and is a small part of a group's work, stays whole.
  WorkQueue(const Catalog& catalog, const std::vector<PlannedCase>& plan, int groups);

  bool empty() const { return ready_.empty(); }
  std::size_t size() const { return ready_.size(); }
  /// Whether every case that was ever ready has finished.
  bool is_finished() const { return unfinished_.empty(); }
  double ready_core_seconds() const { return ready_core_seconds_; }

  /// The costliest case. Frequency-domain ones bring the next along, up to `core_seconds` in all.
  std::vector<QueuedCase> take(double core_seconds);

  /// Call this once the catalog has the result. It may make the next batch of `m: all` ready.
  /// Returns whether the case was the last of its sum.
  bool finish(CaseId id);

  /// For a group that would be idle: an m that a frequency-domain sum is expected to ask for later.
  /// Its result must stay out of the catalog until it is_wanted, and is then finished as any other.
  std::optional<QueuedCase> take_early();
  bool is_wanted(CaseId id) const { return !early_.contains(id); }

 private:
  void add(QueuedCase queued);

  const Catalog& catalog_;
  std::set<QueuedCase> ready_;
  double ready_core_seconds_ = 0;
  std::map<std::pair<int, int>, int> unfinished_;  ///< by orbit and rung
  std::set<CaseId> early_;                         ///< handed out, and not yet asked for
  /// The expected m of the sums that are split into cases, until each is ready or handed out.
  std::set<CaseId> expected_;
};

}  // namespace gyroflux
