#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <vector>

#include "gyroflux/campaign/dispatcher.hpp"
#include "gyroflux/parallel/mailbox.hpp"
#include "gyroflux/parallel/rank_groups.hpp"
#include "gyroflux/parallel/stop_request.hpp"
#include "gyroflux/parallel/watch.hpp"

namespace gyroflux {

/// One rank's end of the farm's messages. Each group's first rank, its leader, trades results for
/// more work with rank zero. Rank zero computes like any other, and answers whenever it polls or
/// waits. Any rank that has a reason to stop tells rank zero, which tells the leaders.
class FarmLink {
 public:
  /// Collective. `dispatcher` is null except on rank zero.
  FarmLink(const World& world, RankGroups groups, StopRequest stop, Dispatcher* dispatcher);

  /// Null if MPI has not been started.
  MPI_Comm group() const { return group_ ? group_->get() : MPI_COMM_NULL; }
  int group_size() const { return groups_.size_of(group_index_); }
  bool is_leader() const { return rank_ == groups_.leader_of(group_index_); }

  /// Collective over the group. Hands in the leader's results, and sleeps until there are more
  /// cases. None means that the job is over. Only the leader has the runs that are to be judged.
  Assignment exchange(FinishedWork work);

  /// Collective over the group: whether it should stop. It is the time domain's ProgressPoll.
  bool poll(double fraction_done);

  /// Deals with the mail, without waiting, and returns what this rank knows of a stop.
  StopCause attend();

  StopCause stop_cause() const { return cause_; }

  /// For a Watch::Rescue. Stops all groups, and stores the results of each that has no silent rank.
  /// The main thread is kept from the dispatcher for good.
  void collect_reachable_work();

  /// Collective, at the end.
  void close();

 private:
  void raise_alarm(StopCause cause);
  void read_mail();
  void read(const Message& message);
  void hand_out_work();
  Assignment ask_for_work(FinishedWork work);
  void share_with_group(void* data, std::size_t bytes);

  Watch* watch_;
  std::recursive_mutex mutex_;  ///< for the mail and the dispatcher, which a rescue uses too
  int rank_;
  RankGroups groups_;
  int group_index_;
  StopRequest stop_;
  Dispatcher* dispatcher_;
  std::optional<Mailbox> mailbox_;
  std::optional<Communicator> group_;

  StopCause cause_ = no_stop;
  bool has_assignment_ = false;
  bool is_at_work_ = false;  ///< false until the first request, which has no results to hand in
  Assignment assignment_;
  std::chrono::steady_clock::time_point next_progress_;
};

}  // namespace gyroflux
