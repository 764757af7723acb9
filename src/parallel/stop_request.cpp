#include "gyroflux/parallel/stop_request.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <utility>

namespace gyroflux {
namespace {

using Clock = std::chrono::steady_clock;

const Clock::time_point process_start = Clock::now();

std::atomic<int> caught_signal = no_stop;
static_assert(std::atomic<int>::is_always_lock_free, "a signal handler writes it");

constexpr std::array<std::pair<int, const char*>, 6> stop_signals = {{{SIGINT, "INT"},
                                                                      {SIGTERM, "TERM"},
                                                                      {SIGHUP, "HUP"},
                                                                      {SIGUSR1, "USR1"},
                                                                      {SIGUSR2, "USR2"},
                                                                      {SIGXCPU, "XCPU"}}};

void remember_signal(int signal) {
  caught_signal = signal;
  // The same signal may have ended the reader of a pipe, and a message must not end the saving.
  std::signal(SIGPIPE, SIG_IGN);
}

// Noted before any library is set up, since UCX takes HUP for itself as it is loaded.
bool is_under_nohup = false;
void note_nohup(int, char**, char**) {
  struct sigaction inherited {};
  is_under_nohup = sigaction(SIGHUP, nullptr, &inherited) == 0 && inherited.sa_handler == SIG_IGN;
}
[[gnu::used, gnu::section(".preinit_array")]] const auto before_libraries = &note_nohup;

Clock::duration from_seconds(double seconds) {
  constexpr double century = 3e9;  // longer would overflow the clock
  return std::chrono::duration_cast<Clock::duration>(
      std::chrono::duration<double>(std::min(seconds, century)));
}

}  // namespace

std::string describe_stop(StopCause cause) {
  for (const auto& [signal, name] : stop_signals) {
    if (cause == signal) return std::string("the signal ") + name;
  }
  return cause == silence_stop ? "a long silence" : "the wall clock";
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = remember_signal;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (const auto& [signal, name] : stop_signals) sigaction(signal, &action, nullptr);
  if (is_under_nohup) std::signal(SIGHUP, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a limit on file size is reported like a full disk
}

void request_stop(StopCause cause) {
  StopCause none = no_stop;
  caught_signal.compare_exchange_strong(none, cause);
}

StopCause requested_stop() { return caught_signal; }

void throw_if_signalled() {
  if (const int signal = caught_signal; signal != no_stop) throw Signalled{signal};
}

StopRequest::StopRequest(std::optional<double> walltime, double saving_seconds)
    : saving_seconds_(saving_seconds) {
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
