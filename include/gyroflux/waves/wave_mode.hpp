#pragma once

#include <span>
#include <vector>

#include "gyroflux/math/numbers.hpp"

// Waves as functions of the retarded time u, with d^2 h / du^2 = -2 psi4.
namespace gyroflux {

/// One spherical multipole, of either sign of m, at even times.
struct WaveMode {
  int l = -1;
  int m = 0;
  double first_time = missing;
  double spacing = missing;
  std::vector<Complex> psi4{};
  std::vector<Complex> strain{};

  // What summarise() finds.
  double energy = missing;
  double angular_momentum = missing;
  double peak_amplitude = missing;  ///< of the strain
  double peak_frequency = missing;  ///< there, with h ~ exp(-i omega u)
  double peak_time = missing;
  double error_peak_frequency = missing;  ///< these two are absolute, and need two calculations
  double error_peak_time = missing;

  double time(std::size_t sample) const {
    return first_time + static_cast<double>(sample) * spacing;
  }
  /// One of its series, between the samples.
  Complex at(const std::vector<Complex>& series, double u) const;
  /// dh/du
  std::vector<Complex> news() const;
  /// The omega of h ~ exp(-i omega u), from the samples near u.
  double frequency(double u) const;
};

struct TimeSpan {
  double from = 0;
  double until = 0;
};

/// The integral over `span` of a series that is sampled as `mode` is.
Complex integral(const WaveMode& mode, const std::vector<Complex>& series, TimeSpan span);

/// The sums from the first sample to each, as integrals for unit spacing.
std::vector<Complex> running_integral(std::span<const Complex> values);

/// The totals are over `radiating`, and the peak is within `valid`.
void summarise(WaveMode& mode, TimeSpan radiating, TimeSpan valid);

/// The multipole -m of the path's image in the equatorial plane: (-1)^l times the conjugate.
WaveMode mirror_mode(WaveMode mode);

/// The linear momentum in the waves of these multipoles.
struct Momentum {
  Complex in_plane;  ///< P_x + i P_y
  double along_axis = 0;
};

/// Its rate at the time u, and its integral.
Momentum momentum_flux(std::span<const WaveMode* const> modes, double u);
Momentum radiated_momentum(std::span<const WaveMode* const> modes, TimeSpan span);

}  // namespace gyroflux
