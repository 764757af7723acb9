#include "gyroflux/parallel/mailbox.hpp"

#include <exception>
#include <utility>

#include "gyroflux/parallel/waiting.hpp"

namespace gyroflux {

Communicator::Communicator(int color) { MPI_Comm_split(MPI_COMM_WORLD, color, 0, &comm_); }

Communicator::~Communicator() {
  // Freeing is collective, and a rank that unwinds may be alone.
  if (std::uncaught_exceptions() == 0) MPI_Comm_free(&comm_);
}

void Mailbox::send(int destination, int tag, std::string bytes) {
  Parcel& parcel = in_transit_.emplace_back(Parcel{std::move(bytes)});
  // A synchronous send completes only once it is received, which close() relies on.
  MPI_Issend(parcel.bytes.data(), static_cast<int>(parcel.bytes.size()), MPI_BYTE, destination, tag,
             world_.get(), &parcel.request);
}

std::optional<Message> Mailbox::receive() {
  in_transit_.remove_if([](Parcel& parcel) { return is_complete(parcel.request); });
  int found = 0;
  MPI_Status status;
  // A probe that finds nothing takes in what has arrived, for the next one to find.
  for (int probe = 0; probe < 2 && found == 0; ++probe) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, world_.get(), &found, &status);
  }
  if (found == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.source, message.tag, world_.get(),
           MPI_STATUS_IGNORE);
  return message;
}

void Mailbox::close() {
  const auto drop_mail = [&] {
    while (receive()) continue;
    return true;
  };
  sleep_until([&] { return drop_mail() && in_transit_.empty(); });
  MPI_Request everyone = MPI_REQUEST_NULL;
  MPI_Ibarrier(world_.get(), &everyone);
  sleep_until([&] { return drop_mail() && is_complete(everyone); });
}

}  // namespace gyroflux
