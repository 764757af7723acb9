#pragma once

#include <filesystem>
#include <string>

#include "gyroflux/storage/folder_lock.hpp"

// No check of a lock can protect a write, since a job may be suspended between the two. So the
// holder of a folder makes an empty subfolder, its claim, and every rank names every file as
// FOLDER/CLAIM/../FILE. The next holder removes the claim before it reads anything. From then on
// the system itself refuses whatever the old job tries to create, rename or remove.
namespace gyroflux {

class FolderClaim {
 public:
  /// Ends all other claims to the folder. Throws if the lock has been lost already.
  FolderClaim(const std::filesystem::path& folder, const FolderLock& lock);
  ~FolderClaim();
  FolderClaim(const FolderClaim&) = delete;
  FolderClaim& operator=(const FolderClaim&) = delete;

  /// The folder, by way of the claim.
  std::filesystem::path path() const { return claim_ / ".."; }

 private:
  std::filesystem::path claim_;
};

/// False if `path` leads through a claim that has ended, or that this host does not see.
bool claim_holds(const std::filesystem::path& path);

/// Throws unless the claim holds.
void confirm_claim(const std::filesystem::path& path);

/// Makes the folder and those above it, but never a claim that has ended.
void make_folders(const std::filesystem::path& path);

/// The text, with each path in it as the user knows it.
std::string without_claims(std::string text);

/// For a catch block. Throws the error again with plain paths, or as the loss of the folder if the
/// claim in `path` has ended. An InputError and a lack of memory pass as they are.
[[noreturn]] void rethrow_plainly(const std::filesystem::path& path);

}  // namespace gyroflux
