#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "gyroflux/orbit/bound_slopes.hpp"
#include "gyroflux/request/grid_spec.hpp"
#include "gyroflux/results/status.hpp"
#include "gyroflux/waves/flux.hpp"
#include "gyroflux/waves/wave_mode.hpp"

namespace gyroflux {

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

/// The derivatives in sigma of a SpectralMode.
struct ModeSlopes {
  double frequency = missing;
  Complex amplitude_infinity{missing, missing};
  Complex amplitude_horizon{missing, missing};
  Estimate flux_infinity, angular_momentum_infinity, carter_infinity;
  Estimate flux_horizon, angular_momentum_horizon, carter_horizon;
};

/// The derivatives in sigma that belong to a whole orbit, and so to its sum.
struct SumSlopes {
  Estimate energy, angular_momentum, carter_constant, omega_r, omega_theta, omega_phi;
  Estimate dp_dt, de_dt, dcos_inclination_dt;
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
  bool is_faint = false;  ///< a term of a sum that lacks the tolerance by itself, and needs no more
  std::array<Estimate, rate::count> rates;  ///< those of its Flux
  std::vector<Multipole> multipoles;
  std::vector<SpectralMode> spectrum;
  std::vector<ModeSlopes> spectrum_slopes;     ///< of each of those, or of none
  Estimate dp_dt, de_dt, dcos_inclination_dt;  ///< of a sum
  SumSlopes slopes;
  Emission emission;
  std::vector<WaveMode> waves;
  BulkPlace bulk;
  std::int64_t point_steps = -1;
  double seconds = missing;
  int pieces = -1;                     ///< that its path was solved in
  GridSpec grid{-1, -1, -1, missing};  ///< of the finest run
  double final_time = missing;         ///< of that run
  double transient = missing;          ///< bounds the relative change of the flux to come
  double max_point_steps = missing;    ///< the budget that it had
  std::string build;                   ///< the version and commit that computed it

  /// The energy flux at infinity. Its error is the row's `error`, also where there is no flux.
  Estimate& flux() { return rates[rate::energy_infinity]; }
  const Estimate& flux() const { return rates[rate::energy_infinity]; }

  void judge(const Verdict& verdict) {
    status = verdict.status;
    message = verdict.message;
  }
  void mark_faint() {
    is_faint = true;
    message = "faint, and held only to the tolerance of the sum over m";
  }
};

/// With the rates and the verdict of that flux, and without its modes.
inline CaseResult result_of(const Flux& flux) {
  CaseResult result;
  for (std::size_t i = 0; i < rate::count; ++i) result.rates[i] = estimate_of(rate_of(flux, i));
  result.judge(verdict_on(flux.shortfall));
  return result;
}

inline SumSlopes sum_slopes_of(const OrbitSlopes& orbit) {
  const auto of = [](const Slope& slope) { return estimate_of({slope.value, slope.error}); };
  return {of(orbit.energy),
          of(orbit.angular_momentum),
          of(orbit.carter_constant),
          of(orbit.omega_r),
          of(orbit.omega_theta),
          of(orbit.omega_phi),
          {},
          {},
          {}};
}

/// Gives a sum the derivatives of its orbit. Where those fall short, so does the sum.
inline void add_orbit_slopes(CaseResult& total, const OrbitSlopes& orbit) {
  total.slopes = sum_slopes_of(orbit);
  if (!orbit.shortfall.empty()) total.judge(verdict_on(orbit.shortfall));
}

inline Flux flux_in(const CaseResult& result) {
  Flux flux;
  for (std::size_t i = 0; i < rate::count; ++i) rate_of(flux, i) = absolute(result.rates[i]);
  if (result.status != Status::Ok) flux.shortfall = result.message;
  return flux;
}

/// A flux with a larger relative error lacks two correct digits, and its row is never ok unless
/// the tolerance asked for no more.
inline constexpr double two_digits = 0.01;

/// All but the series, under the names of their columns.
void for_each_summary(WaveMode& mode, auto&& field) {
  field("l", mode.l);
  field("m", mode.m);
  field("first_time", mode.first_time);
  field("spacing", mode.spacing);
  field("energy_infinity", mode.energy);
  field("angular_momentum_infinity", mode.angular_momentum);
  field("peak_amplitude", mode.peak_amplitude);
  field("peak_frequency", mode.peak_frequency);
  field("peak_time", mode.peak_time);
  field("error_peak_frequency", mode.error_peak_frequency);
  field("error_peak_time", mode.error_peak_time);
}

void for_each_field(WaveMode& mode, auto&& field) {
  for_each_summary(mode, field);
  field("psi4", mode.psi4);
  field("strain", mode.strain);
}

}  // namespace gyroflux
