#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gyroflux/campaign/piece_queue.hpp"
#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/campaign/work_queue.hpp"
#include "gyroflux/storage/run_folder.hpp"

namespace gyroflux {

struct Assignment {
  int group = 0;
  std::vector<CaseId> cases;  ///< none: the job is over
  PieceWork pieces{};         ///< if its one case is in pieces, and has been begun
};

void for_each_field(Assignment& assignment, auto&& field) {
  field("cases", assignment.cases);
  field("pieces", assignment.pieces);
}

/// What a group has done of its assignment.
struct FinishedWork {
  int done = 0;                      ///< how many of the assignment's entries, from the first
  std::string cases{};               ///< FinishedCases, packed as the journal takes them
  std::vector<FinishedCase> sums{};  ///< of the entries that were a whole_sum
  std::vector<PieceRun> wanted{};    ///< by a case in pieces, which is then not done
  std::optional<RunRecord> run{};    ///< that of a piece
};

void for_each_field(FinishedWork& work, auto&& field) {
  field("done", work.done);
  field("cases", work.cases);
  field("sums", work.sums);
  field("wanted", work.wanted);
  field("run", work.run);
}

/// Rank zero's books: who works on what, and where results go. It sends no messages itself.
class Dispatcher {
 public:
  /// `folder` is null if no file is written. All groups start idle.
  Dispatcher(Catalog& catalog, const std::vector<PlannedCase>& plan, RunFolder* folder, int groups);

  /// Work for the idle groups. Once all are idle for good, each is dismissed, once.
  std::vector<Assignment> assign();

  /// Stores what a group has finished; it is idle again.
  void accept(int group, FinishedWork work);

  void note_progress(int group, double fraction_done);

  /// No more work is handed out.
  void stop() { stopping_ = true; }
  bool is_finished() const { return queue_.is_finished(); }

  /// As RunFolder::avoid_hdf5.
  void avoid_hdf5() {
    if (folder_ != nullptr) folder_->avoid_hdf5();
  }

  bool is_idle(int group) const { return groups_[group].cases.empty(); }

  /// Call it often, for the progress line and the upkeep of the folder. While some group is held
  /// up, no time can be foretold.
  void tick(bool is_held_up);

 private:
  struct GroupState {
    std::vector<QueuedCase> cases;
    bool is_of_pieces = false;  ///< then its one case has the cost of a run, or of none
    double fraction_done = 0;
    std::optional<double> head_start;  ///< the fraction that a checkpoint supplied
  };

  bool assign_next(Assignment& assignment, GroupState& state);
  void store(const std::vector<QueuedCase>& assigned, FinishedWork work);
  double chunk_core_seconds() const;
  void announce_if_long(const QueuedCase& queued);
  void show_progress();

  Catalog& catalog_;
  RunFolder* folder_;
  WorkQueue queue_;
  PieceQueue pieces_;
  std::vector<GroupState> groups_;
  std::vector<int> idle_;
  /// Cases that were solved early, and may never be wanted.
  std::vector<std::pair<std::vector<QueuedCase>, FinishedWork>> held_;
  bool stopping_ = false;

  Progress progress_;
  std::size_t expected_cases_;
  double expected_core_seconds_;
  std::size_t finished_cases_ = 0;
  double finished_core_seconds_ = 0;  ///< as estimated
  double head_start_core_seconds_ = 0;
  double cheap_estimated_seconds_ = 0;  ///< these two correct the frequency-domain estimates
  double cheap_measured_seconds_ = 0;
};

}  // namespace gyroflux
