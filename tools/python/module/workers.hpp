#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <thread>

namespace gyroflux {

/// Ends the work of every thread once one of them has reason to stop.
struct Stopped {};

/// The threads of one call. None outlives it, so a process may fork between calls.
class Workers {
 public:
  /// `attend` is called now and then, on this thread alone. If it returns false, all work stops.
  Workers(int threads, std::function<bool()> attend);

  int threads() const { return threads_; }

  /// Calls `task` for each index, on this thread and on any that are spare or become so. A task may
  /// call it in turn. If one throws, the others stop and that exception is passed on.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task);

  /// The same in the order of the indices, and none is begun once `is_done`.
  void for_each_until(std::size_t count, const std::atomic<bool>& is_done,
                      const std::function<void(std::size_t)>& task);

  bool should_stop();
  void throw_if_stopped();

 private:
  using Clock = std::chrono::steady_clock;

  bool take_spare();

  int threads_;
  std::atomic<int> spare_;
  std::atomic<bool> is_stopped_ = false;
  std::function<bool()> attend_;
  std::thread::id owner_ = std::this_thread::get_id();
  Clock::time_point next_attendance_;
};

}  // namespace gyroflux
