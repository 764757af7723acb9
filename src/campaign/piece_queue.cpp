#include "gyroflux/campaign/piece_queue.hpp"

#include <utility>

namespace gyroflux {

double PieceQueue::ready_core_seconds() const {
  double seconds = 0;
  for (const auto& [queued, plan] : ready_) seconds += queued.core_seconds;
  return seconds;
}

void PieceQueue::add(CaseId id, const std::vector<PieceRun>& wanted) {
  cases_[id].awaited = wanted.size();
  for (const PieceRun& run : wanted) ready_.emplace(QueuedCase{id, run.core_seconds}, run.plan);
}

std::optional<PieceJob> PieceQueue::take() {
  if (!to_judge_.empty()) {
    const CaseId id = to_judge_.front();
    to_judge_.pop_front();
    return PieceJob{{id, 0}, {std::nullopt, true, cases_.at(id).finished}};
  }
  if (ready_.empty()) return std::nullopt;
  const auto next = ready_.extract(ready_.begin());
  return PieceJob{next.key(), {next.mapped(), true}};
}

void PieceQueue::finish(CaseId id, RunRecord run) {
  OpenCase& open = cases_.at(id);
  open.finished.push_back(std::move(run));
  if (--open.awaited == 0) to_judge_.push_back(id);
}

}  // namespace gyroflux
