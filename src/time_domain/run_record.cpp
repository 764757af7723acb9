#include "gyroflux/time_domain/run_record.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/settling.hpp"

namespace gyroflux {

double power(const Channel& channel) { return std::pow(norm(channel.amplitudes), 2); }

double transient_error(const Channel& channel) {
  return flux_error(channel.transient, norm(channel.amplitudes));
}

double flux_error(double uncertainty, double size) {
  const double ratio = uncertainty / size;
  return ratio * (2 + ratio);
}

bool within_tolerance(const RunRecord& run, double scri_uncertainty, double horizon_uncertainty,
                      double tolerance) {
  const double scri = norm(run.scri.amplitudes);
  const double horizon = norm(run.horizon.amplitudes);
  const double larger = std::max(scri, horizon);
  return flux_error(scri_uncertainty, scri) <= tolerance &&
         horizon_uncertainty * (2 * horizon + horizon_uncertainty) <= tolerance * larger * larger;
}

}  // namespace gyroflux
