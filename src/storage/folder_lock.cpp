#include "gyroflux/storage/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>
#include <system_error>
#include <utility>

#include "gyroflux/parallel/hosts.hpp"
#include "gyroflux/parallel/waiting.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int beats_until_dead = 10;

/// The file's first line reads "HOST PID NONCE COUNT". A batch job adds the line "NAME RESTARTS".
struct Holder {
  std::string host;
  pid_t pid = 0;
};

/// Opens the file anew each time, which is what makes NFS show another node's writes.
std::string read_line(const std::filesystem::path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

std::optional<Holder> holder_in(const std::string& line) {
  Holder holder;
  unsigned long nonce = 0;
  long count = 0;
  std::istringstream words(line);
  words >> holder.host >> holder.pid >> std::hex >> nonce >> std::dec >> count;
  return words && words.eof() && holder.pid > 0 ? std::optional(holder) : std::nullopt;
}

bool has_ended_here(const Holder& holder) {
  return holder.host == this_host() && kill(holder.pid, 0) != 0 && errno == ESRCH;
}

/// As after Ctrl-Z: its heart stands still, but it has not given the folder up.
bool is_suspended_here(const Holder& holder) {
  const std::string status = read_line(fmt::format("/proc/{}/stat", holder.pid));
  return holder.host == this_host() && status.find(") T ") != std::string::npos;
}

bool is_older_than(const std::filesystem::path& path, Clock::duration age) {
  std::error_code error;
  const auto written = std::filesystem::last_write_time(path, error);
  return !error && std::filesystem::file_time_type::clock::now() - written > age;
}

std::string describe(const Holder& holder) {
  return fmt::format("process {} on {}", holder.pid, holder.host);
}

}  // namespace

BatchJob this_batch_job() {
  const char* number = std::getenv("SLURM_JOB_ID");
  const char* cluster = std::getenv("SLURM_CLUSTER_NAME");
  const char* restarts = std::getenv("SLURM_RESTART_COUNT");
  if (number == nullptr) return {};
  return {fmt::format("{}@{}", number, cluster != nullptr ? cluster : ""),
          restarts != nullptr ? std::strtol(restarts, nullptr, 10) : 0};
}

LostFolder::LostFolder(const std::filesystem::path& folder)
    : std::runtime_error(fmt::format("another job has taken over {}, or its lock was removed; this "
                                     "job writes nothing more there",
                                     folder.string())) {}

FolderLock::FolderLock(const std::filesystem::path& path, LockSettings settings)
    : path_(path),
      settings_(std::move(settings)),
      name_(fmt::format("{} {} {:08x} ", this_host(), getpid(), std::random_device()())) {
  const Flock flock = try_flock();
  const bool holder_may_wake = outlast_holder(flock);
  if (holder_may_wake || flock == Flock::Held) {
    replace_file();
  } else {
    file_->truncate(0);
    write_beat(0);
  }
  if (flock != Flock::Taken) {
    // Of two jobs that start together, the one that wrote last goes on.
    std::this_thread::sleep_for(settings_.beat / 4);
    if (!is_mine()) refuse();
  }
  heart_ = std::jthread([this](const std::stop_token& stop) { keep_beating(stop); });
}

FolderLock::~FolderLock() {
  heart_.request_stop();
  heart_.join();
  // The file stays: removing it would let two later jobs lock two different files.
  try {
    if (!lost_ && is_mine()) file_->truncate(0);
  } catch (const std::system_error&) {
    return;  // the next job outlasts this one
  }
}

FolderLock::Flock FolderLock::try_flock() {
  // The ranks of a killed launcher take a second or two to notice.
  const auto deadline = Clock::now() + settings_.beat * 3 / 2;
  while (true) {
    file_.emplace(path_, O_RDWR | O_CREAT);
    if (settings_.lock_file(file_->get(), LOCK_EX | LOCK_NB) == 0) {
      if (file_->is_at_path()) return Flock::Taken;  // or else its holder has just replaced it
    } else if (errno != EWOULDBLOCK && errno != EINTR) {
      return Flock::Unsupported;
    }
    if (Clock::now() > deadline) return Flock::Held;
    std::this_thread::sleep_for(settings_.beat / 40);
  }
}

bool FolderLock::is_held_by_earlier_start() const {
  std::ifstream file(path_);
  std::string first_line;
  BatchJob job;
  return std::getline(file, first_line) >> job.name >> job.restarts &&
         job.name == settings_.job.name && job.restarts < settings_.job.restarts;
}

/// Returns whether the holder was only silent, and so might write again.
bool FolderLock::outlast_holder(Flock flock) const {
  const std::string line = read_line(path_);
  const std::optional<Holder> holder = holder_in(line);
  if (holder && flock == Flock::Taken && holder->host == this_host()) return false;
  if (is_held_by_earlier_start()) return true;
  if (holder && is_suspended_here(*holder)) refuse();
  // The margin allows for clocks that differ between nodes.
  if (is_older_than(path_, std::chrono::minutes(15))) return holder.has_value();
  if (flock != Flock::Held && (!holder || has_ended_here(*holder))) return false;
  if (!holder) refuse();
  const std::string notice =
      fmt::format("{} is locked by {}; waiting up to {:g} s to see whether that job is alive\n",
                  path_.parent_path().string(), describe(*holder),
                  std::chrono::duration<double>(beats_until_dead * settings_.beat).count());
  std::fputs(notice.c_str(), stderr);
  for (int look = 0; look < 4 * beats_until_dead; ++look) {
    std::this_thread::sleep_for(settings_.beat / 4);
    file_->sync();  // a disk that holds up the holder's beats holds up this count too
    const std::string now = read_line(path_);
    if (!holder_in(now)) break;
    if (now != line) refuse();
  }
  return true;
}

// A file server may keep the flock of a dead node for ever, but not on a new file. Nor does a
// holder that wakes reach a new file through its descriptor.
void FolderLock::replace_file() {
  const std::string fresh =
      fmt::format("{}.{:08x}.partial", path_.string(), std::random_device()());
  file_.emplace(fresh, O_RDWR | O_CREAT | O_EXCL);
  settings_.lock_file(file_->get(), LOCK_EX | LOCK_NB);
  write_beat(0);
  std::filesystem::rename(fresh, path_);
}

void FolderLock::write_beat(long count) const {
  const BatchJob& job = settings_.job;
  file_->write_at(
      0, fmt::format("{}{}\n{}", name_, count,
                     job.name.empty() ? "" : fmt::format("{} {}\n", job.name, job.restarts)));
  file_->sync();
}

bool FolderLock::is_mine() const { return read_if_present(path_).starts_with(name_); }

void FolderLock::keep_beating(const std::stop_token& stop) {
  for (long count = 1; !lost_ && sleep_unless_stopped(stop, settings_.beat); ++count) {
    try {
      lost_ = !is_mine();
      if (!lost_) write_beat(count);
    } catch (const std::system_error&) {
      continue;  // a failing disk is reported by the next result that is written to it
    }
  }
}

void FolderLock::confirm() const {
  if (lost_ || !is_mine()) throw LostFolder(path_.parent_path());
}

void FolderLock::refuse() const {
  const std::optional<Holder> holder = holder_in(read_line(path_));
  throw InputError(fmt::format(
      "{} is in use by another job{}; wait for it to end, or choose another output.directory",
      path_.parent_path().string(), holder ? " (" + describe(*holder) + ")" : ""));
}

bool names_a_job(const std::filesystem::path& path) {
  return holder_in(read_line(path)).has_value();
}

std::optional<std::string> lock_holder(const std::filesystem::path& path) {
  const std::optional<Holder> holder = holder_in(read_line(path));
  if (!holder || has_ended_here(*holder) || is_older_than(path, std::chrono::minutes(1))) {
    return std::nullopt;
  }
  return describe(*holder);
}

}  // namespace gyroflux
