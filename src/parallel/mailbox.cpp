#include "gyroflux/parallel/mailbox.hpp"

#include <exception>
#include <set>
#include <utility>

#include "gyroflux/parallel/waiting.hpp"

namespace gyroflux {

Communicator::Communicator(int color) { MPI_Comm_split(MPI_COMM_WORLD, color, 0, &comm_); }

Communicator::~Communicator() {
  int is_finalised = 0;
  MPI_Finalized(&is_finalised);
  // Freeing is collective, and a rank that unwinds may be alone.
  if (is_finalised == 0 && std::uncaught_exceptions() == 0) MPI_Comm_free(&comm_);
}

void Mailbox::send(int destination, int tag, std::string bytes) {
  Parcel& parcel = in_transit_.emplace_back(Parcel{{0, tag, std::move(bytes)}});
  const std::string& kept = parcel.message.bytes;
  // A synchronous send completes only once it is received, which close() relies on.
  MPI_Issend(kept.data(), static_cast<int>(kept.size()), MPI_BYTE, destination, tag, world_.get(),
             &parcel.request);
}

bool Mailbox::begin_to_receive() {
  int found = 0;
  MPI_Status status;
  // A probe that finds nothing takes in what has arrived, for the next one to find.
  for (int probe = 0; probe < 2 && found == 0; ++probe) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, world_.get(), &found, &status);
  }
  if (found == 0) return false;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Parcel& parcel =
      arriving_.emplace_back(Parcel{{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')}});
  MPI_Irecv(parcel.message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
            world_.get(), &parcel.request);
  return true;
}

/// The messages of one sender keep their order.
std::optional<Message> Mailbox::take_arrival() {
  std::set<int> held_up;
  for (auto parcel = arriving_.begin(); parcel != arriving_.end(); ++parcel) {
    if (!held_up.insert(parcel->message.source).second || !is_complete(parcel->request)) continue;
    Message message = std::move(parcel->message);
    arriving_.erase(parcel);
    return message;
  }
  return std::nullopt;
}

std::optional<Message> Mailbox::receive() {
  do {
    if (std::optional<Message> message = take_arrival()) return message;
  } while (begin_to_receive());
  in_transit_.remove_if([](Parcel& parcel) { return is_complete(parcel.request); });
  return std::nullopt;
}

void Mailbox::close() {
  const auto drop_mail = [&] {
    while (receive()) continue;
    return true;
  };
  sleep_until([&] { return drop_mail() && in_transit_.empty(); });
  MPI_Request everyone = MPI_REQUEST_NULL;
  MPI_Ibarrier(world_.get(), &everyone);
  sleep_until([&] { return drop_mail() && is_complete(everyone) && arriving_.empty(); });
}

}  // namespace gyroflux
