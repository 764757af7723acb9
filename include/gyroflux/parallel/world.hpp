#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#include "gyroflux/parallel/launcher.hpp"

namespace gyroflux {

class Watch;

/// All the ranks of the job. Under mpirun or srun it starts MPI at once. A process that is alone is
/// one rank, and MPI waits for start_mpi(). Make one, and let it outlive the catch blocks.
class World {
 public:
  /// Throws InputError if the launcher started several copies that MPI did not connect.
  World();
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  void start_mpi();
  bool has_mpi() const { return has_mpi_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// Null if there is one rank, or no watch was wanted or possible.
  Watch* watch() const { return watch_.get(); }

  /// From now until the next broadcast this rank needs no other, and the watch lets it work on.
  void work_alone() const;

  /// Gives every rank the value of rank zero. Ranks sleep while they wait for it.
  template <class T>
  requires std::is_trivially_copyable_v<T>
  void broadcast(T& value) const { broadcast_bytes(&value, sizeof(T)); }

  template <class T>
  requires std::is_trivially_copyable_v<T>
  void broadcast(std::vector<T>& values) const {
    std::size_t count = values.size();
    broadcast(count);
    values.resize(count);
    broadcast_bytes(values.data(), count * sizeof(T));
  }

  void broadcast(std::string& text) const;

  /// Calls `action` on rank zero alone. An InputError from it is thrown on every rank.
  void on_root(const std::function<void()>& action) const;

  /// Calls `action` on every rank. The InputError of the first that throws one is thrown on all.
  void on_each(const std::function<void()>& action) const;

  /// Prints the cause and ends every rank with exit code 1. One rank may call it alone.
  [[noreturn]] void abort(const std::string& cause) const;

 private:
  void broadcast_bytes(void* data, std::size_t bytes) const;

  Launch launch_;
  std::unique_ptr<Watch> watch_;
  bool has_mpi_ = false;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace gyroflux
