#include "gyroflux/storage/durable_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

#include "gyroflux/storage/folder_claim.hpp"

namespace gyroflux {

FileDescriptor::FileDescriptor(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

FileDescriptor::~FileDescriptor() { ::close(descriptor_); }

void FileDescriptor::fail(const char* action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          fmt::format("cannot {} {}", action, path_.string()));
}

bool FileDescriptor::is_at_path() const {
  struct stat open {};
  struct stat named {};
  return ::fstat(descriptor_, &open) == 0 && ::stat(path_.c_str(), &named) == 0 &&
         open.st_ino == named.st_ino;
}

void FileDescriptor::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail("write");
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void FileDescriptor::write_at(std::size_t offset, std::string_view bytes) const {
  if (::lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0) fail("write");
  write(bytes);
}

std::string FileDescriptor::read_all() const {
  std::string bytes;
  std::array<char, 65536> buffer{};
  while (true) {
    const ssize_t count =
        ::pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(bytes.size()));
    if (count == 0) return bytes;
    if (count < 0 && errno != EINTR) fail("read");
    if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
  }
}

void FileDescriptor::truncate(std::size_t bytes) const {
  if (::ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0) fail("truncate");
}

void FileDescriptor::reserve(std::size_t bytes) const {
  // Not posix_fallocate, which would fall back to writing every block.
  if (::fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) fail("write");
}

void FileDescriptor::sync() const {
  // EINVAL: this file system cannot sync this kind of file, which is common for folders.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

bool is_absence(const std::error_code& error) {
  // A stale handle is how NFS reports a file that another node has just removed.
  const int cause = error.value();
  return cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == ESTALE;
}

std::string read_if_present(const std::filesystem::path& path) {
  try {
    return FileDescriptor(path, O_RDONLY).read_all();
  } catch (const std::system_error& error) {
    if (is_absence(error.code())) return "";
    throw;
  }
}

std::filesystem::path partial_path(const std::filesystem::path& path) {
  return path.string() + ".partial";
}

std::filesystem::path fresh_partial_path(const std::filesystem::path& path) {
  std::filesystem::path partial = partial_path(path);
  confirm_claim(path);
  if (is_regular_file(symlink_status(partial))) std::filesystem::remove(partial);
  return partial;
}

void sync_parent_folder(const std::filesystem::path& path) {
  FileDescriptor(path.has_parent_path() ? path.parent_path() : ".", O_RDONLY).sync();
}

void publish(const std::filesystem::path& path, const std::filesystem::path& previous) {
  FileDescriptor(partial_path(path), O_WRONLY).sync();
  confirm_claim(path);
  if (!previous.empty() && std::filesystem::exists(path)) std::filesystem::rename(path, previous);
  std::filesystem::rename(partial_path(path), path);
  sync_parent_folder(path);
}

}  // namespace gyroflux
