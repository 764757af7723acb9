#pragma once

#include <cstdint>
#include <string>

#include "gyroflux/input/grid_spec.hpp"
#include "gyroflux/results/status.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// What became of one case, or of a sum of cases. The table of columns says how each member is
/// printed and stored. Whatever does not apply is NaN, -1 or empty.
struct CaseResult {
  Status status = Status::Pending;
  std::string message;
  ModeFlux flux;
  std::int64_t point_steps = -1;
  double seconds = missing;
  GridSpec grid{-1, -1, -1, missing};  ///< of the finest run
  double final_time = missing;         ///< of that run
  double transient = missing;        ///< bounds the relative change of flux.infinity still to come
  double max_point_steps = missing;  ///< the budget that it had
  std::string build;                 ///< the version and commit that computed it
};

/// A flux with a larger relative error lacks two correct digits, and its row is never ok unless
/// the tolerance asked for no more.
inline constexpr double two_digits = 0.01;

}  // namespace gyroflux
