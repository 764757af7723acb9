#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gyroflux/input/parameters.hpp"
#include "gyroflux/results/status.hpp"
#include "gyroflux/waves/mode_flux.hpp"

namespace gyroflux {

/// A value and its relative error.
struct Estimate {
  double value = missing;
  double error = missing;
};

/// What an orbit loses through one boundary, beside its energy.
struct BoundaryRates {
  Estimate angular_momentum;
  Estimate carter;
  Estimate radial_action;  ///< which gives the rate of e
};

/// One spheroidal mode of an m. Its rates include those of its mirror, (-m, -k, -n).
struct SpectralMode {
  int l = -1;
  int k = 0;
  int n = 0;
  double frequency = missing;
  Complex amplitude_infinity{missing, missing};
  Complex amplitude_horizon{missing, missing};
  double flux_infinity = missing;
  double flux_horizon = missing;
  double angular_momentum_infinity = missing;
  double angular_momentum_horizon = missing;
  double carter_infinity = missing;
  double carter_horizon = missing;
};

/// What became of one case, or of a sum of cases. The table of columns says how each member is
/// printed and stored. Whatever does not apply is NaN, -1 or empty.
struct CaseResult {
  Status status = Status::Pending;
  std::string message;
  ModeFlux flux;
  BoundaryRates at_infinity;
  BoundaryRates at_horizon;
  std::vector<SpectralMode> spectrum;
  Estimate dp_dt, de_dt, dcos_inclination_dt;  ///< of a sum
  std::int64_t point_steps = -1;
  double seconds = missing;
  GridSpec grid{-1, -1, -1, missing};  ///< of the finest run
  double final_time = missing;         ///< of that run
  double transient = missing;          ///< bounds the relative change of flux.infinity to come
  double max_point_steps = missing;    ///< the budget that it had
  std::string build;                   ///< the version and commit that computed it
};

/// A flux with a larger relative error lacks two correct digits, and its row is never ok unless
/// the tolerance asked for no more.
inline constexpr double two_digits = 0.01;

struct SumGoal {
  bool takes_all_m = false;  ///< or else exactly the terms given
  Method method = Method::Time;
  double tolerance = 0;
  int highest_m = 0;
  bool with_rates = false;  ///< whether the rates of the orbit's elements are wanted
};

struct ResultSum {
  CaseResult total;  ///< with a `shortfall` unless the goal is met, and no status
  int further = 0;   ///< how many more m to compute; zero when more would not help
};

}  // namespace gyroflux
