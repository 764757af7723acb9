#include "gyroflux/evolution/node_exchange.hpp"

#include <strings.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <memory>
#include <string>
#include <thread>

#include "gyroflux/input/input_error.hpp"

namespace gyroflux {
namespace {

static_assert(std::atomic<std::uint64_t>::is_always_lock_free, "it is shared between processes");

/// Some microseconds. A longer wait may be for a rank that needs this core.
constexpr int patient_spins = 4000;

bool on_all(MPI_Comm comm, bool holds) {
  int all = holds ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, comm);
  return all == 1;
}

int rank_in(MPI_Comm node, MPI_Comm comm, int rank) {
  MPI_Group whole = MPI_GROUP_NULL;
  MPI_Group part = MPI_GROUP_NULL;
  MPI_Comm_group(comm, &whole);
  MPI_Comm_group(node, &part);
  int translated = MPI_UNDEFINED;
  MPI_Group_translate_ranks(whole, 1, &rank, part, &translated);
  MPI_Group_free(&whole);
  MPI_Group_free(&part);
  return translated;
}

}  // namespace

bool may_share_memory() {
  const char* value = std::getenv("GYROFLUX_SHARED_MEMORY");
  if (value == nullptr || *value == '\0' || strcasecmp(value, "on") == 0) return true;
  if (strcasecmp(value, "off") == 0) return false;
  throw InputError("GYROFLUX_SHARED_MEMORY is '" + std::string(value) +
                   "'; it must be on, off or unset");
}

NodeExchange::NodeExchange(MPI_Comm comm, std::vector<Border>& borders) {
  if (!on_all(comm, may_share_memory())) return;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node_);
  std::ptrdiff_t longest = 0;
  for (const Border& border : borders) {
    longest = std::max(longest, border.sent.length * border.sent.count);
  }
  if (!open_window(longest)) return;
  packed_.resize(longest);
  int rank = 0;
  MPI_Comm_rank(node_, &rank);
  for (int side = 0; side < Border::sides; ++side) std::construct_at(box(rank, side));
  std::erase_if(borders, [&](const Border& border) {
    const int neighbour = rank_in(node_, comm, border.neighbour);
    if (neighbour == MPI_UNDEFINED) return false;
    links_.push_back({border, box(rank, border.side), box(neighbour, border.side ^ 1)});
    return true;
  });
  MPI_Barrier(node_);
}

NodeExchange::~NodeExchange() {
  // These calls are collective, and a rank that unwinds may be alone.
  if (std::uncaught_exceptions() > 0) return;
  if (window_ != MPI_WIN_NULL) MPI_Win_free(&window_);
  if (node_ != MPI_COMM_NULL) MPI_Comm_free(&node_);
}

bool NodeExchange::open_window(std::ptrdiff_t longest) {
  std::uint64_t boxes = (longest * sizeof(Complex) + sizeof(Box) - 1) / sizeof(Box);
  MPI_Allreduce(MPI_IN_PLACE, &boxes, 1, MPI_UINT64_T, MPI_MAX, node_);
  buffer_bytes_ = boxes * sizeof(Box);
  const std::size_t bytes = Border::sides * (sizeof(Box) + 2 * buffer_bytes_) + sizeof(Box);
  MPI_Comm_set_errhandler(node_, MPI_ERRORS_RETURN);
  void* start = nullptr;
  const int error = MPI_Win_allocate_shared(static_cast<MPI_Aint>(bytes), 1, MPI_INFO_NULL, node_,
                                            static_cast<void*>(&start), &window_);
  MPI_Comm_set_errhandler(node_, MPI_ERRORS_ARE_FATAL);
  if (on_all(node_, error == MPI_SUCCESS)) return true;
  window_ = MPI_WIN_NULL;
  return false;
}

// Every process maps the window at whole pages, so all of them align a box alike.
NodeExchange::Box* NodeExchange::box(int node_rank, int side) const {
  MPI_Aint bytes = 0;
  int unit = 0;
  void* start = nullptr;
  MPI_Win_shared_query(window_, node_rank, &bytes, &unit, static_cast<void*>(&start));
  auto room = static_cast<std::size_t>(bytes);
  std::align(alignof(Box), sizeof(Box), start, room);
  return static_cast<Box*>(start) + side * (1 + 2 * buffer_bytes_ / sizeof(Box));
}

Complex* NodeExchange::buffer(Box* box) const {
  return reinterpret_cast<Complex*>(box + 1 + posts_ % 2 * buffer_bytes_ / sizeof(Box));
}

void NodeExchange::post(const Complex* field) {
  ++posts_;
  for (const Link& link : links_) {
    const Strip& sent = link.border.sent;
    const Complex* values = field + sent.start;
    if (sent.count > 1) {
      for (int n = 0; n < sent.count; ++n) {
        std::copy_n(values + n * sent.stride, sent.length, &packed_[n * sent.length]);
      }
      values = packed_.data();
    }
    std::copy_n(values, sent.count * sent.length, buffer(link.own));
    link.own->posts.store(posts_, std::memory_order_release);
  }
}

void NodeExchange::collect(Complex* field) {
  for (const Link& link : links_) {
    for (int spins = 0; link.theirs->posts.load(std::memory_order_acquire) < posts_;) {
      if (++spins < patient_spins) continue;
      spins = patient_spins;
      // The neighbour may still be waiting for a message that MPI has queued here.
      int has_message = 0;
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, node_, &has_message, MPI_STATUS_IGNORE);
      std::this_thread::yield();
    }
    const Strip& ghosts = link.border.ghosts;
    const Complex* values = buffer(link.theirs);
    if (ghosts.count > 1) {
      std::copy_n(values, ghosts.count * ghosts.length, packed_.data());
      values = packed_.data();
    }
    for (int n = 0; n < ghosts.count; ++n) {
      std::copy_n(values + n * ghosts.length, ghosts.length,
                  field + ghosts.start + n * ghosts.stride);
    }
  }
}

}  // namespace gyroflux
