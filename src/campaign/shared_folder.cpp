#include "gyroflux/campaign/shared_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <system_error>
#include <thread>

#include "gyroflux/parallel/hosts.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

namespace fs = std::filesystem;

/// NFS remembers that a name was missing, until the folder above it is opened.
void refresh_view_of(const FilePath& path) {
  FilePath head = path.is_relative() ? "." : "";
  for (const FilePath& name : path) {
    if (const int folder = open(head.c_str(), O_RDONLY | O_DIRECTORY); folder >= 0) close(folder);
    head /= name;
  }
}

/// A marker has a new name, so only the same folder can hold it.
bool sees(const FilePath& marker) {
  using namespace std::chrono_literals;
  for (int attempt = 0; attempt < 20; ++attempt) {
    if (access(marker.c_str(), F_OK) == 0) return access(marker.parent_path().c_str(), W_OK) == 0;
    refresh_view_of(marker);
    std::this_thread::sleep_for(100ms);
  }
  return false;
}

void require_in_sight(const World& world, const FilePath& marker, bool will_write) {
  const std::vector<std::string> hosts =
      gather_texts(will_write && !sees(marker) ? this_host() : "");
  world.on_root([&] {
    std::vector<int> blind;
    for (int rank = 0; rank < world.size(); ++rank) {
      if (!hosts[rank].empty()) blind.push_back(rank);
    }
    if (blind.empty()) return;
    throw InputError(fmt::format(
        "{} cannot write to the folder {} that rank 0 sees on {}; in the time domain every rank "
        "writes files, so output.directory must be on a file system that all hosts share",
        describe_ranks(blind, hosts), without_claims(marker.parent_path()), this_host()));
  });
}

}  // namespace

void require_shared_folder(const World& world, const FilePath& claimed, bool will_write) {
  if (world.size() == 1) return;
  const FilePath claim = claimed.parent_path();
  require_in_sight(world, claim, will_write);
  // Each of these may be a link to another disk.
  for (const FilePath& part :
       {checkpoints_folder(claimed), waveforms_folder(claimed), snapshots_folder(claimed)}) {
    const FilePath marker = part / claim.filename();
    std::error_code ignored;
    bool is_marked = world.is_root() && fs::create_directory(marker, ignored);
    world.broadcast(is_marked);
    if (!is_marked) continue;
    try {
      require_in_sight(world, marker, will_write);
    } catch (const InputError&) {
      if (world.is_root()) fs::remove(marker, ignored);
      throw;
    }
    if (world.is_root()) fs::remove(marker, ignored);
  }
}

}  // namespace gyroflux
