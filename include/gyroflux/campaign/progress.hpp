#pragma once

#include <chrono>
#include <cstddef>
#include <string>

namespace gyroflux {

/// Prints one line on standard error.
void note(const std::string& line);

/// Such as "42 s", "3.5 min" or "11 h".
std::string describe_duration(double seconds);
/// Such as "310 MB".
std::string describe_bytes(double bytes);
/// Such as "1 case" or "3 cases".
std::string counted(std::size_t count, const std::string& noun);

/// On a terminal, one line that is kept up to date. In a log, lines at growing intervals.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  bool is_due() const { return Clock::now() >= next_; }

  /// The two amounts of work may be in any one unit; `done` is that since construction.
  void show(std::size_t finished_cases, std::size_t cases, double done, double left);

  /// Takes the line off the terminal, to make room for another.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  bool on_terminal_;
  bool line_is_shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_;
};

}  // namespace gyroflux
