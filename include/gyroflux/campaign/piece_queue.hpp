#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "gyroflux/campaign/work_queue.hpp"

namespace gyroflux {

/// What a group is to do for a case in pieces: one run or, with none, to judge the finished ones.
struct PieceWork {
  std::optional<RunPlan> run{};
  bool is_begun = false;
  std::vector<RunRecord> finished{};
};

void for_each_field(PieceWork& work, auto&& field) {
  field("run", work.run);
  field("is_begun", work.is_begun);
  field("finished", work.finished);
}

struct PieceJob {
  QueuedCase queued;  ///< with the cost of this job alone
  PieceWork work;
};

/// The cases in pieces that are begun, with their finished runs and those that are still wanted.
class PieceQueue {
 public:
  std::size_t cases() const { return cases_.size(); }
  double ready_core_seconds() const;

  /// The next round of a case.
  void add(CaseId id, const std::vector<PieceRun>& wanted);

  /// A judgement if any is due, and otherwise the costliest run.
  std::optional<PieceJob> take();

  void finish(CaseId id, RunRecord run);

  /// The case has its result. It need not have been in pieces.
  void close(CaseId id) { cases_.erase(id); }

 private:
  struct OpenCase {
    std::vector<RunRecord> finished;
    std::size_t awaited = 0;
  };

  std::map<CaseId, OpenCase> cases_;
  std::multimap<QueuedCase, RunPlan> ready_;
  std::deque<CaseId> to_judge_;
};

}  // namespace gyroflux
