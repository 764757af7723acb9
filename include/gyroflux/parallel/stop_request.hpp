#pragma once

#include <chrono>
#include <optional>
#include <string>

namespace gyroflux {

/// Why a job stops early: a signal's number, or one of the three below. Ranks combine their
/// causes by taking the largest.
using StopCause = int;
inline constexpr StopCause no_stop = 0;
inline constexpr StopCause wall_clock_stop = 1000;
inline constexpr StopCause silence_stop = 1001;

inline constexpr int stopped_exit_code = 75;

/// Such as "the signal TERM".
std::string describe_stop(StopCause cause);

/// From now on INT, TERM, HUP, USR1, USR2 and XCPU no longer end the process, but show in
/// StopRequest::cause(). Under nohup, HUP stays ignored.
void catch_stop_signals();

/// Acts as a signal would, unless there is a cause already. Any thread may call these two.
void request_stop(StopCause cause);
StopCause requested_stop();

/// For work that has nothing to save, and is simply left.
struct Signalled {
  StopCause cause;
};
void throw_if_signalled();

/// This rank's own reasons to stop. Signals and the wall clock both leave by this one path.
class StopRequest {
 public:
  /// `walltime` counts from the start of the process; saving is expected to take `saving_seconds`.
  StopRequest(std::optional<double> walltime, double saving_seconds);

  StopCause cause() const;
  double saving_seconds() const { return saving_seconds_; }

 private:
  double saving_seconds_;
  std::chrono::steady_clock::time_point deadline_ = std::chrono::steady_clock::time_point::max();
};

}  // namespace gyroflux
