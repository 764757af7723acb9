#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gyroflux/evolution/settling.hpp"
#include "gyroflux/time_domain/run_record.hpp"

namespace gyroflux {

/// The spherical multipoles of the evolved field, once every steps_per_sample steps. Fluxes come
/// from means over all steps since the last sample: round-off excites fast waves, which on a wide
/// orbit reach 1e-4 of the signal and would alias into samples taken at an instant.
struct Samples {
  Signal scri;
  Signal scri_mean;
  Signal horizon_mean;
  std::vector<Complex> row_sums;  ///< toward the next means: the scri row, then the horizon row
};

void for_each_field(Samples& samples, auto&& field) {
  field("scri", samples.scri);
  field("scri_mean", samples.scri_mean);
  field("horizon_mean", samples.horizon_mean);
  field("row_sums", samples.row_sums);
}

void for_each_field(Signal& signal, auto&& field) {
  field("width", signal.width);
  field("values", signal.values);
}

struct BoundaryWaves {
  Channel scri;
  Channel horizon;
};

/// The waves that the samples show when the run is `age` times as old as it is now.
using SampleReader = std::function<BoundaryWaves(const Samples& samples, double age)>;

/// The waves that the samples will settle to, unless that is plainly in more doubt than the run's
/// tolerance allows.
using SampleFitter = std::function<std::optional<BoundaryWaves>(const Samples& samples)>;

}  // namespace gyroflux
