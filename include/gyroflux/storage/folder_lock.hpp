#pragma once

#include <sys/file.h>

#include <atomic>
#include <chrono>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>

#include "gyroflux/storage/durable_file.hpp"

namespace gyroflux {

/// This job may write nothing more to the folder.
class LostFolder : public std::runtime_error {
 public:
  explicit LostFolder(const std::filesystem::path& folder);
};

/// A batch job, and how often its scheduler has started it before.
struct BatchJob {
  std::string name;  ///< empty outside a scheduler
  long restarts = 0;
};

BatchJob this_batch_job();

struct LockSettings {
  int (*lock_file)(int, int) = ::flock;
  std::chrono::milliseconds beat{2000};
  BatchJob job = this_batch_job();
};

/// Keeps a second job out of a folder, and dies with its holder. flock does that where it works.
/// On some cluster file systems it fails, and on others it silently holds within one node only, so
/// the holder also writes its name and a count into the file at every beat. A holder
/// is dead once its count has stood still for ten beats, even if the flock is still held for it. An
/// earlier start of the same batch job has no right to the folder, whether it beats or not.
class FolderLock {
 public:
  /// Throws InputError if a living job holds the lock.
  explicit FolderLock(const std::filesystem::path& path, LockSettings settings = {});
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  /// Throws LostFolder unless the file still names this job. Another may have taken over, and even
  /// have finished, while this one was suspended.
  void confirm() const;

 private:
  enum class Flock { Taken, Held, Unsupported };

  Flock try_flock();
  bool is_held_by_earlier_start() const;
  bool outlast_holder(Flock flock) const;
  void replace_file();
  void write_beat(long count) const;
  bool is_mine() const;
  void keep_beating(const std::stop_token& stop);
  [[noreturn]] void refuse() const;

  std::filesystem::path path_;
  LockSettings settings_;
  std::optional<FileDescriptor> file_;
  std::string name_;
  std::atomic<bool> lost_ = false;
  std::jthread heart_;
};

/// Whether the file holds what a FolderLock writes.
bool names_a_job(const std::filesystem::path& path);

/// Such as "process 412 on node7", if a job seems to hold the lock. It neither waits nor writes.
std::optional<std::string> lock_holder(const std::filesystem::path& path);

}  // namespace gyroflux
