#include "gyroflux/parallel/stop_request.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>

namespace gyroflux {
namespace {

using Clock = std::chrono::steady_clock;

const Clock::time_point process_start = Clock::now();

std::atomic<int> caught_signal = no_stop;
static_assert(std::atomic<int>::is_always_lock_free, "a signal handler writes it");

void remember_signal(int signal) { caught_signal = signal; }

Clock::duration from_seconds(double seconds) {
  constexpr double century = 3e9;  // longer would overflow the clock
  return std::chrono::duration_cast<Clock::duration>(
      std::chrono::duration<double>(std::min(seconds, century)));
}

}  // namespace

std::string describe_stop(StopCause cause) {
  if (cause == wall_clock_stop) return "the wall clock";
  if (cause == SIGUSR1) return "the signal USR1";
  return cause == SIGTERM ? "the signal TERM" : "the signal INT";
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = remember_signal;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) sigaction(signal, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file size is reported like a full disk
}

StopRequest::StopRequest(std::optional<double> walltime, double saving_seconds) {
  if (!walltime) return;
  const double margin =
      std::min(*walltime / 2, 1 + std::min(*walltime / 20, 30.0) + saving_seconds);
  // However slow the start was, some work gets done, or a job could requeue itself for ever.
  const double least_work = std::min(*walltime / 4, 0.25);
  deadline_ = std::max(process_start + from_seconds(*walltime - margin),
                       Clock::now() + from_seconds(least_work));
}

StopCause StopRequest::cause() const {
  if (const int signal = caught_signal; signal != no_stop) return signal;
  return Clock::now() >= deadline_ ? wall_clock_stop : no_stop;
}

}  // namespace gyroflux
