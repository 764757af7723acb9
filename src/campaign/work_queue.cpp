#include "gyroflux/campaign/work_queue.hpp"

#include <algorithm>

#include "gyroflux/catalog/orbit_total.hpp"

namespace gyroflux {

WorkQueue::WorkQueue(const Catalog& catalog, const std::vector<PlannedCase>& plan, int groups)
    : catalog_(catalog) {
  // Short enough that little dies with the job, and that all groups finish together.
  const double longest_whole = std::min(2.0, total_core_seconds(plan) / (8 * groups));
  for (auto first = plan.begin(); first != plan.end();) {
    const CaseId sum{first->id.orbit, first->id.rung, whole_sum};
    const auto is_of_sum = [&](CaseId id) { return id.orbit == sum.orbit && id.rung == sum.rung; };
    double seconds = 0;
    auto end = first;
    for (; end != plan.end() && is_of_sum(end->id); ++end) seconds += end->estimate.core_seconds;
    const auto stored = catalog.cases.lower_bound(sum);
    const bool is_begun = stored != catalog.cases.end() && is_of_sum(stored->first);
    if (catalog.rungs[sum.rung].method == Method::Frequency && !is_begun &&
        seconds <= longest_whole) {
      add({sum, seconds});
      first = end;
    }
    for (; first != end; ++first) {
      if (first->is_due) {
        add({first->id, first->estimate.core_seconds});
      } else if (groups > 1 && catalog.rungs[sum.rung].method == Method::Frequency) {
        expected_.insert(first->id);
      }
    }
  }
}

void WorkQueue::add(QueuedCase queued) {
  ++unfinished_[{queued.id.orbit, queued.id.rung}];
  expected_.erase(queued.id);
  if (early_.erase(queued.id) > 0) return;
  ready_.insert(queued);
  ready_core_seconds_ += queued.core_seconds;
}

std::optional<QueuedCase> WorkQueue::take_early() {
  while (!expected_.empty()) {
    const CaseId id = expected_.extract(expected_.begin()).value();
    if (!unfinished_.contains({id.orbit, id.rung})) continue;
    early_.insert(id);
    return QueuedCase{id, estimate_case(catalog_, id).core_seconds};
  }
  return std::nullopt;
}

std::vector<QueuedCase> WorkQueue::take(double core_seconds) {
  const auto is_cheap = [&](const QueuedCase& queued) {
    return catalog_.rungs[queued.id.rung].method == Method::Frequency;
  };
  std::vector<QueuedCase> chunk;
  while (!ready_.empty()) {
    const QueuedCase next = *ready_.begin();
    core_seconds -= next.core_seconds;
    if (!chunk.empty() && !(is_cheap(chunk.back()) && is_cheap(next) && core_seconds >= 0)) break;
    chunk.push_back(next);
    ready_.erase(ready_.begin());
    ready_core_seconds_ -= next.core_seconds;
  }
  return chunk;
}

bool WorkQueue::finish(CaseId id) {
  const std::pair sum{id.orbit, id.rung};
  if (--unfinished_.at(sum) > 0) return false;
  unfinished_.erase(sum);
  if (id.m == whole_sum) return true;
  for (const CaseId next : unfinished_cases(catalog_, id.orbit, id.rung)) {
    add({next, estimate_case(catalog_, next).core_seconds});
  }
  return !unfinished_.contains(sum);
}

}  // namespace gyroflux
