#pragma once

#include <optional>

#include "gyroflux/paths/window.hpp"
#include "gyroflux/waves/wave_mode.hpp"
#include "gyroflux/waves/wave_spectrum.hpp"

namespace gyroflux {

/// An energy and an angular momentum.
struct Radiated {
  double energy = 0;
  double angular_momentum = 0;

  void add(double factor, const Radiated& other) {
    energy += factor * other.energy;
    angular_momentum += factor * other.angular_momentum;
  }
};

struct Extrapolation {
  Radiated value;
  Radiated doubt;  ///< absolute
};

/// What an encounter radiates before its window, and after it if the body escapes. Any other
/// passage has no totals beyond its window.
class EncounterEnds {
 public:
  EncounterEnds(const Passage& passage, const WaveWindow& window);

  Extrapolation beyond_window(const WaveMode& mode) const;

  /// The same for each multipole of a spectrum, which needs no extrapolation.
  std::vector<Radiated> beyond_window(const WaveSpectrum& spectrum, int m) const;

  /// Of the strain in the infinite past and in the infinite future.
  Complex mean_limit(int l, int m) const;

 private:
  struct End {
    double time = 0;
    double outward = 0;    ///< -1 before the window, and 1 after it
    double age = 0;        ///< the time from the encounter, as a power law would count it
    double direction = 0;  ///< the phi toward which the body moves at infinity
  };

  Radiated beyond(const WaveMode& mode, const std::vector<Complex>& news, Complex limit,
                  const End& end, double step_back) const;

  double energy_;
  double power_ = 0;  ///< the rates fall as age^-power
  double longest_step_ = 0;
  std::vector<End> ends_;
};

/// The strain of a body of this energy in free flight on the equator, toward the azimuth
/// `direction`. It is the limit of an encounter's strain far away.
Complex strain_of_free_flight(double energy, double direction, int l, int m);

}  // namespace gyroflux
