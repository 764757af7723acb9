#pragma once

#include <functional>
#include <vector>

#include "gyroflux/math/legendre.hpp"
#include "gyroflux/math/numbers.hpp"

// Waves from their Fourier transform H, with h(u) = integral of H exp(-i omega u) d omega / (2 pi).
// H is smooth but at omega = 0, where it may diverge as fast as 1 / omega. The integral is then its
// principal value, which lacks the mean of the strain's two limits.
namespace gyroflux {

/// H of each multipole from the lowest l up, as far as they are above `negligible`.
using Transform = std::function<std::vector<Complex>(double omega, double negligible)>;

/// All but the accuracy and the two limits are guesses, and set only the cost.
struct SpectrumGoal {
  double centre = 0;  ///< the retarded time of the strongest waves
  double duration = 0;
  double frequency = 0;
  double reach = 0;  ///< how far from the centre the waves are wanted
  double lowest_frequency = 0;
  double highest_frequency = 0;
  double narrowest_line = 0;  ///< the half width of the sharpest resonance
  double accuracy = 0;        ///< relative to the waves, in psi4 and in the strain
  double least_psi4 = 0;      ///< fainter waves need only the absolute accuracy of these
};

using Coefficients = std::array<Complex, gauss_points>;

/// Polynomials that stand for H exp(-i omega centre) on a range of frequencies.
struct SpectralPanel {
  double low = 0;
  double high = 0;
  /// For each l, on the Legendre polynomials: of H, of -i omega H and of omega^2 H / 2.
  std::vector<Coefficients> strain{}, news{}, psi4{};
};

struct WaveSpectrum {
  double centre = 0;
  std::vector<SpectralPanel> panels;
};

/// Goes up and down in frequency until nothing is left, and splits the panels that need it.
WaveSpectrum sample_spectrum(const Transform& transform, const SpectrumGoal& goal);

/// One series of every multipole at the time u. Each polynomial is integrated exactly (Filon's
/// method), so late times need no more frequencies than early ones.
std::vector<Complex> waves_at(const WaveSpectrum& spectrum,
                              std::vector<Coefficients> SpectralPanel::*series, double u);

}  // namespace gyroflux
