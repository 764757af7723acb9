#pragma once

#include <mpi.h>

#include <functional>
#include <string>

#include "gyroflux/evolution/moving_source.hpp"
#include "gyroflux/parallel/agreement.hpp"
#include "gyroflux/results/packing.hpp"
#include "gyroflux/time_domain/schedule.hpp"

// The source of a run whose body moves over the grid.
namespace gyroflux {

struct SourceMoment {
  MovingBody body;
  double amplitude = 0;  ///< at zero the body need not be on the grid
};

Source travelling_source(MovingSource spreader, const Schedule& schedule,
                         std::function<SourceMoment(double tau)> moment_at);

void for_each_field(MovingBody& body, auto&& field) {
  field("y", body.y);
  field("latitude", body.latitude);
  for (int j = 0; j <= 3; ++j) {
    for (int k = 0; j + k <= 3; ++k)
      field(std::string{static_cast<char>('0' + j), static_cast<char>('0' + k)},
            body.weights[j][k]);
  }
}

/// Collective. Rank zero computes a record of any length, and the others receive it.
template <class Value>
Value from_first_rank(MPI_Comm comm, const std::function<Value()>& compute) {
  int rank = 0;
  int ranks = 1;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &ranks);
  if (ranks == 1) return compute();
  return unpacked<Value>(agreed(comm, rank == 0 ? packed(compute()) : ""));
}

}  // namespace gyroflux
