#pragma once

#include <mpi.h>

#include <cstddef>

namespace gyroflux {

/// Whether GYROFLUX_SHARED_MEMORY allows it. Throws InputError if that is neither on nor off.
bool may_share_memory();

/// Zeroed memory that the ranks of one node all map. Open MPI's shared windows would leave the
/// other ranks waiting for ever if the first could not make one.
class SharedMemory {
 public:
  /// Collective. If any rank cannot have it, none does.
  SharedMemory(MPI_Comm node, std::size_t bytes);
  ~SharedMemory();
  SharedMemory(const SharedMemory&) = delete;
  SharedMemory& operator=(const SharedMemory&) = delete;

  /// At the start of a page, or null.
  void* data() const { return data_; }

 private:
  void* data_ = nullptr;
  std::size_t bytes_;
};

}  // namespace gyroflux
