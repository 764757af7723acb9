#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "gyroflux/request/parameters.hpp"
#include "gyroflux/results/status.hpp"
#include "gyroflux/waves/mode_flux.hpp"
#include "gyroflux/waves/wave_mode.hpp"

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

/// What the waves of a passage come to.
struct Emission {
  double energy = missing;  ///< these three are missing if the path breaks down
  double angular_momentum = missing;
  double recoil = missing;  ///< of a sum
  double valid_from = missing;
  double valid_until = missing;
  Estimate seen_energy;  ///< as far as the waves are known
  Estimate psi4;         ///< the highest peak of any multipole, and the largest error of any
  Estimate strain;
  double angular_momentum_doubt = missing;  ///< absolute, since the value may be zero
  double recoil_doubt = missing;

  /// Of psi4 and of the energy, if there is one.
  double error() const {
    return std::isnan(energy) ? psi4.error : std::max(psi4.error, seen_energy.error);
  }
};

class BulkSource;

/// The bulk of a case is its spectrum, or the samples of its waves. This says where that is, if it
/// is not in memory. results/bulk.hpp reads it.
struct BulkPlace {
  std::string file;  ///< empty for catalog.h5
  std::int64_t first = -1;
  std::int64_t rows = -1;
  std::int64_t checksum = -1;
  bool is_dropped = false;                     ///< it was not wanted, and is nowhere
  std::shared_ptr<const BulkSource> source{};  ///< null unless it is on disk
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
  Emission emission;
  std::vector<WaveMode> waves;
  BulkPlace bulk;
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

/// The message of a term of a sum over all m that lacks the tolerance by itself, and has no need
/// to.
inline constexpr std::string_view faint_term =
    "faint, and held only to the tolerance of the sum over m";

inline bool is_faint_term(const CaseResult& result) {
  return result.message.starts_with(faint_term);
}

struct SumGoal {
  bool takes_all_m = false;  ///< or else exactly the terms given
  Method method = Method::Time;
  double tolerance = 0;
  int highest_m = 0;
  bool with_rates = false;  ///< whether the rates of the elements, or the recoil, are wanted
};

struct ResultSum {
  CaseResult total;  ///< with a `shortfall` unless the goal is met, and no status
  int further = 0;   ///< how many more m to compute; zero when more would not help
};

}  // namespace gyroflux
