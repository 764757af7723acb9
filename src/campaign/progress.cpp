#include "gyroflux/campaign/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <system_error>

namespace gyroflux {
namespace {

using namespace std::chrono_literals;

bool errors_go_to_terminal() {
  const char* terminal = std::getenv("TERM");
  if (terminal != nullptr && std::string(terminal) == "dumb") return false;
  if (std::getenv("OMPI_COMM_WORLD_RANK") == nullptr) return isatty(STDERR_FILENO) != 0;
  // mpirun gives its ranks a pipe, so what counts is where its own errors go.
  std::error_code unknown;
  const std::string target =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), unknown);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

/// A log that cannot be written is no reason to stop computing.
void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

std::string rounded(double value, const char* unit) {
  return fmt::format("{:.{}f} {}", value, value < 9.95 ? 1 : 0, unit);
}

}  // namespace

// Any rank may print a note, while rank zero's line of progress is on the terminal.
void note(const std::string& line) {
  static const std::string fresh_line = errors_go_to_terminal() ? "\r\033[K" : "";
  put(fresh_line + line + "\n");
}

std::string describe_duration(double seconds) {
  if (seconds < 100) return rounded(seconds, "s");
  return seconds < 6000 ? rounded(seconds / 60, "min") : rounded(seconds / 3600, "h");
}

std::string describe_bytes(double bytes) {
  return bytes < 1e9 ? rounded(bytes / 1e6, "MB") : rounded(bytes / 1e9, "GB");
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Progress::Progress()
    : on_terminal_(errors_go_to_terminal()), next_(start_ + (on_terminal_ ? 500ms : 10s)) {}

Progress::~Progress() { clear(); }

void Progress::show(std::size_t finished_cases, std::size_t cases, double done, double left) {
  const auto now = Clock::now();
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  std::string line = fmt::format("{} of {} after {}", finished_cases, counted(cases, "case"),
                                 describe_duration(elapsed));
  if (done > 0) {
    line += fmt::format(", {}% done, about {} left", static_cast<int>(100 * done / (done + left)),
                        describe_duration(elapsed * left / done));
  }
  put(on_terminal_ ? "\r" + line + "\033[K" : line + "\n");
  line_is_shown_ = on_terminal_;
  next_ = now + (on_terminal_ ? 250ms : std::min<Clock::duration>(now - start_, 15min));
}

void Progress::clear() {
  if (line_is_shown_) put("\r\033[K");
  line_is_shown_ = false;
}

}  // namespace gyroflux
