#pragma once

#include <cstdint>
#include <vector>

#include "gyroflux/waves/wave_mode.hpp"

namespace gyroflux {

/// psi4 of one multipole from the start of a run, when it was zero. Value n is the mean over the
/// `steps` time steps whose last lies half a step before first_time + n spacing.
struct StepMeans {
  double first_time = 0;
  double spacing = 0;
  std::int64_t steps = 1;
  std::vector<Complex> values;
};

/// psi4 and the strain at every `stride`-th of those times within `span`, whose ends are among
/// them. What lies above 4 `band` is taken out, and what lies at `band` changes by 1e-5. The means
/// must go on for 15 / band and seven samples more.
WaveMode filtered_mode(const StepMeans& means, double band, TimeSpan span, int stride);

}  // namespace gyroflux
