#pragma once

#include <mpi.h>

#include <cstdint>
#include <vector>

#include "gyroflux/evolution/evolver.hpp"
#include "gyroflux/evolution/extraction.hpp"
#include "gyroflux/time_domain/samples.hpp"

namespace gyroflux {

/// Samples a field at scri and on the horizon. Every rank holds the samples.
class Observer {
 public:
  Observer(MPI_Comm comm, const Grid& grid, int m, std::int64_t steps_per_sample);

  /// Call it after each step. It sends no message.
  void watch(const Evolver& evolver, std::int64_t step);

  /// Collective. Turns what has been watched into samples.
  void collect();

  /// Its row_sums hold only the columns that this rank owns.
  const Samples& samples() const { return samples_; }

  /// Collective. With the row_sums of all ranks, for a checkpoint.
  Samples whole_samples() const;
  void restore(Samples whole, const GridBlock& block);

 private:
  MPI_Comm comm_;
  GridSpec grid_;
  std::int64_t steps_per_sample_;
  MultipoleProjector projector_;
  Samples samples_;
  std::vector<Complex> rows_;  ///< three for each sample that is yet to be collected
};

}  // namespace gyroflux
