#include "gyroflux/time_domain/run_record.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/evolution/settling.hpp"

namespace gyroflux {

double power(const Channel& channel) { return std::pow(norm(channel.amplitudes), 2); }

double separation(const Channel& channel, std::span<const Complex> other) {
  const std::vector<Complex>& own = channel.amplitudes;
  if (channel.weights.empty()) return distance(own, other);
  double change = 0;
  for (std::size_t harmonic = 0; harmonic < channel.harmonics(); ++harmonic) {
    double size = 0;
    double gap = 0;
    for (std::size_t i = harmonic; i < std::max(own.size(), other.size());
         i += channel.harmonics()) {
      const Complex amplitude = i < own.size() ? own[i] : 0;
      size += std::norm(amplitude);
      gap += std::norm(amplitude - (i < other.size() ? other[i] : 0));
    }
    change += channel.weights[harmonic] * (2 * std::sqrt(size * gap) + gap);
  }
  // The distance d that changes the flux as much: d (2 size + d) = change.
  const double size = norm(own);
  return change == 0 ? 0 : change / (size + std::sqrt(size * size + change));
}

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
