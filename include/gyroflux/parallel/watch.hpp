#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "gyroflux/parallel/mailbox.hpp"
#include "gyroflux/parallel/stop_request.hpp"

namespace gyroflux {

/// GYROFLUX_PATIENCE: the seconds after which a rank counts as silent. Nothing if that is `off`.
/// Throws InputError for a bad value.
std::optional<double> read_patience();

/// Ends a job that would wait for ever. MPI reports no rank that is frozen or cut off, so a thread
/// on each rank trades beats with rank zero's. It beats however long its rank computes or waits for
/// a disk, and it counts time in its own steps, so that a job may be suspended as a whole.
///
/// A silent rank is only named, since it may return. It is left behind once the job has to stop:
/// for a signal, for the wall clock, or because the silence has lasted 16 times the patience.
class Watch {
 public:
  /// Saves what can be saved without the silent ranks, and returns the end of a sentence that says
  /// so. It is called on a thread of its own, while the main one may be stuck anywhere in MPI.
  using Rescue = std::function<std::string()>;

  /// Collective. Needs MPI_THREAD_MULTIPLE.
  explicit Watch(double patience);

  /// Collective. Waits for all ranks, and then finalises MPI.
  void finalise_mpi();

  void set_stop(const StopRequest& stop);

  /// Returns the one that it replaces. It never returns once a rescue has begun.
  Rescue set_rescue(Rescue rescue);

  /// The main thread says whether it is at work that needs no other rank, which is then not cut
  /// short.
  void set_alone(bool is_alone);

  /// On a rank other than zero, whether it has work that it could save without rank zero.
  void set_busy(bool is_busy) { is_busy_ = is_busy; }

  /// On rank zero.
  bool is_any_silent(const std::vector<int>& ranks) const;
  bool is_any_silent() const { return silent_ranks_ > 0; }

  /// Whether the job was told to stop so long ago that even its living ranks must be stuck.
  bool is_overdue() const { return is_overdue_; }

 private:
  void keep_watch(const std::stop_token& stop);
  void listen();
  void beat();
  void name_the_silent();
  void judge();
  void rescue_and_end(const std::stop_token& stop);
  std::vector<int> silent() const;
  StopCause cause() const;
  [[noreturn]] void end_job(const std::string& outcome) const;

  Mailbox mailbox_;
  int rank_ = 0;
  double step_seconds_;
  std::vector<std::string> hosts_;  ///< of the ranks that this one listens to, and its own
  bool speaks_ = true;
  std::vector<int> partners_;
  std::vector<long> quiet_steps_;  ///< by rank, since it was last heard
  long stopping_steps_ = 0;

  mutable std::mutex state_;  ///< guards the next two
  std::vector<bool> is_silent_;
  StopRequest stop_{std::nullopt, 0};
  std::atomic<int> silent_ranks_ = 0;
  std::atomic<bool> is_busy_ = false;
  std::atomic<bool> is_alone_ = false;
  std::atomic<bool> is_overdue_ = false;

  std::mutex turn_;  ///< held by the main thread while it is alone, and by a rescue for good
  Rescue rescue_;
  std::jthread rescuer_;
  std::jthread thread_;
};

/// Sets a rescue for as long as it lives. `watch` may be null.
class RescuePlan {
 public:
  RescuePlan(Watch* watch, Watch::Rescue rescue) : watch_(watch) {
    if (watch_ != nullptr) outer_ = watch_->set_rescue(std::move(rescue));
  }
  ~RescuePlan() {
    if (watch_ != nullptr) watch_->set_rescue(std::move(outer_));
  }
  RescuePlan(const RescuePlan&) = delete;
  RescuePlan& operator=(const RescuePlan&) = delete;

 private:
  Watch* watch_;
  Watch::Rescue outer_;
};

}  // namespace gyroflux
