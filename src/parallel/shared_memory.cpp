#include "gyroflux/parallel/shared_memory.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <random>
#include <string>
#include <utility>

#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

/// Null if that fails. The space is claimed at once, as a page that was lacking later would be
/// fatal.
void* map(const std::string& name, std::size_t bytes, bool create) {
  if (!may_share_memory()) return nullptr;
  const int file = shm_open(name.c_str(), O_RDWR | (create ? O_CREAT | O_EXCL : 0), 0600);
  if (file < 0) return nullptr;
  void* data = MAP_FAILED;
  if (!create || posix_fallocate(file, 0, static_cast<off_t>(bytes)) == 0) {
    data = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  }
  close(file);
  return data == MAP_FAILED ? nullptr : data;
}

}  // namespace

bool may_share_memory() {
  const char* value = std::getenv("GYROFLUX_SHARED_MEMORY");
  if (value == nullptr || *value == '\0' || strcasecmp(value, "on") == 0) return true;
  if (strcasecmp(value, "off") == 0) return false;
  throw InputError("GYROFLUX_SHARED_MEMORY is '" + std::string(value) +
                   "'; it must be on, off or unset");
}

SharedMemory::SharedMemory(MPI_Comm node, std::size_t bytes) : bytes_(bytes) {
  int rank = 0;
  MPI_Comm_rank(node, &rank);
  const std::string name =
      agreed(node, fmt::format("/gyroflux-{}-{:x}", getpid(), std::random_device()()));
  if (rank == 0) data_ = map(name, bytes, true);
  if (agreed(node, data_ != nullptr) && rank > 0) data_ = map(name, bytes, false);
  const bool is_shared = on_all(node, data_ != nullptr);
  // The mappings outlive the name, so a job that is killed leaves nothing behind.
  if (rank == 0) shm_unlink(name.c_str());
  if (!is_shared && data_ != nullptr) munmap(std::exchange(data_, nullptr), bytes);
}

SharedMemory::~SharedMemory() {
  if (data_ != nullptr) munmap(data_, bytes_);
}

}  // namespace gyroflux
