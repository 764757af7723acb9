#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

namespace gyroflux {

/// An open POSIX file. Every failure is a std::system_error that names the file and the cause.
class FileDescriptor {
 public:
  /// `flags` are those of open(2).
  FileDescriptor(std::filesystem::path path, int flags);
  ~FileDescriptor();
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;

  int get() const { return descriptor_; }
  /// Whether its path still leads to it.
  bool is_at_path() const;
  void write(std::string_view bytes) const;
  void write_at(std::size_t offset, std::string_view bytes) const;
  std::string read_all() const;
  void truncate(std::size_t bytes) const;
  /// Sets room aside for the file to grow to this size, where the file system can.
  void reserve(std::size_t bytes) const;
  /// Returns when what was written is on the disk.
  void sync() const;

 private:
  [[noreturn]] void fail(const char* action) const;

  std::filesystem::path path_;
  int descriptor_;
};

/// Whether the error says no more than that there is no such file.
bool is_absence(const std::error_code& error);

/// The bytes of a file; none if there is no such file.
std::string read_if_present(const std::filesystem::path& path);

/// The name under which `path` is written until it is complete.
std::filesystem::path partial_path(const std::filesystem::path& path);

/// Removes what an earlier job has left at partial_path(path), and may still hold open, and returns
/// that name.
std::filesystem::path fresh_partial_path(const std::filesystem::path& path);

/// Makes the creation, renaming or removal of `path` survive a loss of power.
void sync_parent_folder(const std::filesystem::path& path);

/// Syncs partial_path(path) and renames it to `path`. If `previous` is given, an existing `path`
/// takes that name first.
void publish(const std::filesystem::path& path, const std::filesystem::path& previous = {});

}  // namespace gyroflux
