#include "gyroflux/evolution/node_exchange.hpp"

#include <algorithm>
#include <exception>
#include <thread>

namespace gyroflux {
namespace {

static_assert(std::atomic<std::uint64_t>::is_always_lock_free, "it is shared between processes");

/// Some microseconds. A longer wait may be for a rank that needs this core.
constexpr int patient_spins = 4000;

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

NodeExchange::NodeExchange(MPI_Comm comm, std::vector<Border>& borders) {
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node_);
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(node_, &rank);
  MPI_Comm_size(node_, &ranks);
  std::int64_t longest = 0;
  for (const Border& border : borders) {
    longest = std::max<std::int64_t>(longest, border.sent.length * border.sent.count);
  }
  packed_.resize(longest);
  MPI_Allreduce(MPI_IN_PLACE, &longest, 1, MPI_INT64_T, MPI_MAX, node_);
  buffer_length_ = (longest * sizeof(Complex) + sizeof(Box) - 1) / sizeof(Box);
  const std::size_t box_length = 1 + 2 * buffer_length_;
  memory_.emplace(node_, sizeof(Box) * box_length * Border::sides * ranks);
  auto* boxes = static_cast<Box*>(memory_->data());
  if (boxes == nullptr) return;
  const auto box = [&](int owner, int side) {
    return boxes + (owner * Border::sides + side) * box_length;
  };
  std::erase_if(borders, [&](const Border& border) {
    const int neighbour = rank_in(node_, comm, border.neighbour);
    if (neighbour == MPI_UNDEFINED) return false;
    links_.push_back({border, box(rank, border.side), box(neighbour, border.side ^ 1)});
    return true;
  });
}

NodeExchange::~NodeExchange() {
  // This call is collective, and a rank that unwinds may be alone.
  if (std::uncaught_exceptions() == 0) MPI_Comm_free(&node_);
}

Complex* NodeExchange::buffer(Box* box) const {
  return reinterpret_cast<Complex*>(box + 1 + posts_ % 2 * buffer_length_);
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
