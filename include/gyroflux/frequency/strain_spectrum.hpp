#pragma once

#include <optional>
#include <vector>

#include "gyroflux/frequency/bound_spectrum.hpp"

// The strain of a bound orbit, as spherical multipoles:
//   r (h+ - i hx) = sum H_lmkn Y_lm(theta, phi) exp(-i (m Omega_phi + k Omega_theta + n Omega_r) u)
// The mirror of each, (l, -m, -k, -n), has the amplitude (-1)^(l + k) H*, and is not listed.
namespace gyroflux {

struct StrainMode {
  int l, m, k, n;
  Complex amplitude;
};

struct StrainSpectrum {
  std::vector<StrainMode> modes;
  /// Bounds |h| in any direction and at any time: the sum over modes and mirrors of |H| max |Y|.
  double size = 0;
  double error = 0;  ///< the same sum over the errors of the modes, and over those left out
};

/// Aims at an error of `tolerance` times the size. A `virtual_spin` that is not zero gives the
/// waves, to first order, of a body with that sigma whose virtual geodesic is `orbit`. Empty once
/// stopped. Throws std::runtime_error if there is no result.
std::optional<StrainSpectrum> strain_spectrum(const BoundOrbit& orbit, double virtual_spin,
                                              double tolerance, const StopPoll& should_stop = {});

}  // namespace gyroflux
