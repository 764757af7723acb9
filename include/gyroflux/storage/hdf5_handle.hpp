#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

namespace gyroflux {

/// A file that is damaged or not what was expected. A failure of the system is not one of these.
class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Owns one HDF5 identifier of any kind.
class Hdf5Handle {
 public:
  Hdf5Handle() = default;
  /// Closing a `collective` handle needs every rank, so an exception leaves it open.
  explicit Hdf5Handle(std::int64_t id, bool collective = false)
      : id_(id), collective_(collective) {}
  ~Hdf5Handle();
  Hdf5Handle(Hdf5Handle&& other) noexcept : id_(other.release()), collective_(other.collective_) {}
  Hdf5Handle& operator=(Hdf5Handle&& other) noexcept {
    std::swap(id_, other.id_);
    std::swap(collective_, other.collective_);
    return *this;
  }

  std::int64_t get() const { return id_; }
  std::int64_t release() { return std::exchange(id_, -1); }

 private:
  std::int64_t id_ = -1;
  bool collective_ = false;
};

/// Sets the library up: it prints no errors of its own and runs nothing at exit.
void start_hdf5();

/// Returns `result` of an HDF5 call. If that is negative, throws "cannot <action>: <cause>": a
/// std::system_error if a system call failed, and otherwise an Hdf5Error.
std::int64_t check_hdf5(std::int64_t result, const std::string& action);

}  // namespace gyroflux
