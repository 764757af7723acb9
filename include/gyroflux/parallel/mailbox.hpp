#pragma once

#include <mpi.h>

#include <list>
#include <optional>
#include <string>

namespace gyroflux {

/// Owns a communicator.
class Communicator {
 public:
  /// Collective over the world: the ranks of equal `color`, in their order.
  explicit Communicator(int color);
  ~Communicator();
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;

  MPI_Comm get() const { return comm_; }

 private:
  MPI_Comm comm_ = MPI_COMM_NULL;
};

struct Message {
  int source = 0;
  int tag = 0;
  std::string bytes;
};

/// Messages between any two ranks of the world. Neither end waits for the other, who may be deep in
/// a calculation, or cut off in the middle of a message. They are two-sided because not every
/// network offers one-sided access.
class Mailbox {
 public:
  void send(int destination, int tag, std::string bytes);
  std::optional<Message> receive();

  /// Collective. Returns when every message has arrived; those still unread are dropped.
  void close();

 private:
  struct Parcel {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  bool begin_to_receive();
  std::optional<Message> take_arrival();

  Communicator world_{0};
  std::list<Parcel> in_transit_;
  std::list<Parcel> arriving_;
};

}  // namespace gyroflux
