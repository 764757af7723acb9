#include "gyroflux/storage/folder_claim.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <new>
#include <random>
#include <string_view>
#include <system_error>
#include <vector>

#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view claim_prefix = ".gyroflux-job-";
constexpr std::size_t claim_length = claim_prefix.size() + 16;

bool is_claim(const fs::path& name) {
  return name.native().starts_with(claim_prefix) && name.native().size() == claim_length;
}

/// The leading part of `path` that is a claim; empty if there is none.
fs::path claim_in(const fs::path& path) {
  fs::path head;
  for (const fs::path& name : path) {
    head /= name;
    if (is_claim(name)) return head;
  }
  return {};
}

}  // namespace

FolderClaim::FolderClaim(const fs::path& folder, const FolderLock& lock) {
  std::random_device entropy;
  claim_ = folder / fmt::format("{}{:08x}{:08x}", claim_prefix, entropy(), entropy());
  // In this order, a job that takes the lock at any moment finds this claim, and keeps its own.
  fs::create_directory(claim_);
  try {
    std::vector<fs::path> others;
    for (const fs::path& entry : fs::directory_iterator(folder)) {
      if (is_claim(entry.filename()) && entry != claim_) others.push_back(entry);
    }
    lock.confirm();
    for (const fs::path& other : others) fs::remove_all(other);
  } catch (...) {
    std::error_code ignored;
    fs::remove(claim_, ignored);
    throw;
  }
}

FolderClaim::~FolderClaim() {
  std::error_code ignored;
  fs::remove(claim_, ignored);
}

bool claim_holds(const fs::path& path) {
  const fs::path claim = claim_in(path);
  try {
    // Opening makes NFS ask its server, where a mere look would be answered from a cache.
    if (!claim.empty()) FileDescriptor(claim, O_RDONLY | O_DIRECTORY).get();
    return true;
  } catch (const std::system_error& error) {
    if (is_absence(error.code())) return false;
    throw;
  }
}

void confirm_claim(const fs::path& path) {
  if (!claim_holds(path)) throw LostFolder(claim_in(path).parent_path());
}

void make_folders(const fs::path& path) {
  if (path.empty() || is_claim(path.filename()) || fs::is_directory(path)) return;
  make_folders(path.parent_path());
  fs::create_directory(path);
}

std::string without_claims(std::string text) {
  const std::string start = fmt::format("/{}", claim_prefix);
  for (std::size_t at = 0; (at = text.find(start, at)) != std::string::npos;) {
    const std::size_t end = at + 1 + claim_length;
    if (end < text.size() && text.compare(end, 3, "/..") == 0) {
      text.erase(at, end + 3 - at);
    } else {
      ++at;
    }
  }
  return text;
}

void rethrow_plainly(const fs::path& path) {
  try {
    throw;
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    confirm_claim(path);
    throw std::runtime_error(without_claims(error.what()));
  }
}

}  // namespace gyroflux
