#include "gyroflux/campaign/work_queue.hpp"

#include "gyroflux/results/orbit_total.hpp"

namespace gyroflux {

WorkQueue::WorkQueue(const Catalog& catalog, const std::vector<PlannedCase>& plan)
    : catalog_(catalog) {
  for (const PlannedCase& planned : plan) {
    if (planned.is_due) add({planned.id, planned.estimate.core_seconds});
  }
}

void WorkQueue::add(QueuedCase queued) {
  ready_.insert(queued);
  ready_core_seconds_ += queued.core_seconds;
  ++unfinished_[{queued.id.orbit, queued.id.rung}];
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

void WorkQueue::finish(CaseId id) {
  const std::pair sum{id.orbit, id.rung};
  if (--unfinished_.at(sum) > 0) return;
  unfinished_.erase(sum);
  for (const CaseId next : unfinished_cases(catalog_, id.orbit, id.rung)) {
    add({next, estimate_case(catalog_, next).core_seconds});
  }
}

}  // namespace gyroflux
