#pragma once

#include <cstdint>
#include <string>

#include "gyroflux/input/grid_spec.hpp"
#include "gyroflux/results/status.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// What became of one (dynamics, a, r, sigma, m).
struct CaseResult {
  Status status = Status::Pending;
  std::string message;
  ModeFlux flux;
  std::int64_t point_steps = 0;
  double seconds = 0;
  GridSpec grid;                ///< of the finest run; ny = 0 in the frequency domain
  double final_time = missing;  ///< of that run
  double transient = missing;   ///< bounds the relative change of flux.infinity still to come
};

}  // namespace gyroflux
