#pragma once

#include <mpi.h>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "gyroflux/math/numbers.hpp"
#include "gyroflux/parallel/shared_memory.hpp"

namespace gyroflux {

/// `count` runs of `length` values in an array, `stride` apart.
struct Strip {
  std::ptrdiff_t start = 0;
  std::ptrdiff_t length = 0;
  std::ptrdiff_t stride = 0;
  int count = 1;
};

/// What passes between a block and one of its neighbours.
struct Border {
  static constexpr int sides = 4;

  int side = 0;  ///< the neighbour's is side ^ 1
  int neighbour = 0;
  Strip ghosts;
  Strip originals;  ///< of those ghosts, in the neighbour's array
  Strip sent;       ///< the originals of the neighbour's ghosts
};

/// Passes ghosts between the ranks of one node, through shared memory. A message holds
/// its sender until the receiver has taken it; here a rank leaves its edge and goes on.
class NodeExchange {
 public:
  /// Collective. Takes out of `borders` those that it serves: none if there is no such memory.
  NodeExchange(MPI_Comm comm, std::vector<Border>& borders);
  ~NodeExchange();
  NodeExchange(const NodeExchange&) = delete;
  NodeExchange& operator=(const NodeExchange&) = delete;

  /// The two must alternate.
  void post(const Complex* field);
  void collect(Complex* field);

 private:
  /// Two buffers follow it, used in turn. A neighbour that has posted has read the older one.
  struct alignas(128) Box {
    std::atomic<std::uint64_t> posts;
  };
  struct Link {
    Border border;
    Box* own;
    Box* theirs;
  };

  Complex* buffer(Box* box) const;

  MPI_Comm node_ = MPI_COMM_NULL;
  std::optional<SharedMemory> memory_;
  std::size_t buffer_length_ = 0;  ///< in units of a Box
  std::vector<Link> links_;
  std::vector<Complex> packed_;  ///< one long copy between cores is quicker than many short ones
  std::uint64_t posts_ = 0;
};

}  // namespace gyroflux
