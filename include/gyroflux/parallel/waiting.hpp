#pragma once

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace gyroflux {

/// MPI's own waits spin, which takes a core from whoever shares it. This sleeps between tries, for
/// longer each time, so a short wait stays short and a long one costs nothing.
template <class Condition>
void sleep_until(Condition&& holds) {
  constexpr std::chrono::microseconds longest_nap{2000};
  for (std::chrono::microseconds nap{10}; !holds(); nap = std::min(nap * 5 / 4, longest_nap)) {
    std::this_thread::sleep_for(nap);
  }
}

/// False if the thread was told to stop first.
template <class Duration>
bool sleep_unless_stopped(const std::stop_token& stop, Duration time) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  return !std::condition_variable_any().wait_for(lock, stop, time,
                                                 [&] { return stop.stop_requested(); });
}

inline bool is_complete(MPI_Request& request) {
  int complete = 0;
  MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
  return complete != 0;
}

inline void sleep_until_complete(MPI_Request& request) {
  sleep_until([&] { return is_complete(request); });
}

}  // namespace gyroflux
