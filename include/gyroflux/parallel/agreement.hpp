#pragma once

#include <mpi.h>

#include <type_traits>

namespace gyroflux {

/// Rank zero's value, on every rank. Ranks on different processors may round sines and powers
/// differently, and a decision that they make apart would leave one waiting for ever.
template <class T>
requires std::is_trivially_copyable_v<T> T agreed(MPI_Comm comm, T value) {
  MPI_Bcast(&value, sizeof(T), MPI_BYTE, 0, comm);
  return value;
}

}  // namespace gyroflux
