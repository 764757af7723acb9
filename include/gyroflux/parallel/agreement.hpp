#pragma once

#include <mpi.h>

#include <algorithm>
#include <string>
#include <type_traits>

namespace gyroflux {

/// Rank zero's value, on every rank. Ranks on different processors may round sines and powers
/// differently, and a decision that they make apart would leave one waiting for ever.
template <class T>
requires std::is_trivially_copyable_v<T> T agreed(MPI_Comm comm, T value) {
  MPI_Bcast(&value, sizeof(T), MPI_BYTE, 0, comm);
  return value;
}

/// The same for bytes of any length.
inline std::string agreed(MPI_Comm comm, std::string bytes) {
  bytes.resize(agreed(comm, bytes.size()));
  constexpr std::size_t piece = std::size_t{1} << 30;  // MPI counts are ints
  for (std::size_t start = 0; start < bytes.size(); start += piece) {
    MPI_Bcast(&bytes[start], static_cast<int>(std::min(piece, bytes.size() - start)), MPI_BYTE, 0,
              comm);
  }
  return bytes;
}

/// Whether it holds on every rank.
inline bool on_all(MPI_Comm comm, bool holds) {
  int all = holds ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, comm);
  return all == 1;
}

}  // namespace gyroflux
