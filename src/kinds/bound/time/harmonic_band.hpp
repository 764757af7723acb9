#pragma once

#include <vector>

#include "gyroflux/math/spheroidal.hpp"
#include "gyroflux/orbit/bound_orbit.hpp"
#include "gyroflux/time_domain/samples.hpp"
#include "gyroflux/time_domain/schedule.hpp"

namespace gyroflux {

/// The harmonics omega = m Omega_phi + n Omega_r, |n| <= highest, that a run of an eccentric orbit
/// measures. It depends on the orbit alone, so that the channels of all grids can be compared.
struct HarmonicBand {
  HarmonicBand(const BoundOrbit& orbit, int m);

  BoundOrbit orbit;
  int m;
  int highest;

  int size() const { return 2 * highest + 1; }
  /// Harmonics are indexed from 0 to size() - 1.
  int n(int index) const { return index - highest; }
  /// Never exactly zero: a static mode's rates are the limit of those at a small frequency.
  double frequency(int index) const;
  /// What turns an amplitude Z at scri into one of the channel.
  double scri_unit(int index) const;
  /// The same for Z_hor. It is negative where the flux is.
  double horizon_unit(int index, double lambda) const;
  std::vector<Spheroidal> spheroidals(int index, int count) const;
};

/// It takes the harmonics from one period of the samples.
SampleReader harmonic_reader(const HarmonicBand& band, double scri, const Schedule& schedule,
                             int multipoles);

}  // namespace gyroflux
