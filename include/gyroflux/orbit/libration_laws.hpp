#pragma once

#include "gyroflux/orbit/bound_potential.hpp"

// The formulas behind bound_motion.hpp, which defines the phases, for any kind of number.
namespace gyroflux {

/// As LibrationPoint.
template <class Number>
struct LibrationRates {
  Number coordinate, velocity, dwell, time_rate, azimuth_rate;
};

template <class Number>
struct RadialLaw {
  Extended a;
  Number sigma, p, e;
  OrbitConstants<Number> constants;
  Number time_shift = 0;  ///< dt/dlambda loses this times r^2
  /// Any stretch gives the same orbit, so it has no derivative.
  Extended stretch = std::sqrt(std::sqrt(plain(constants.reduced_potential((1 + e) / p)) /
                                         plain(constants.reduced_potential((1 - e) / p))) *
                               plain(1 + e) / plain(1 - e));

  Number x() const { return constants.orbital - a * constants.energy; }
  Number radial_energy(const Number& r) const {
    return (r * r - sigma * sigma / r) * constants.energy - (a + sigma / r) * x();
  }
  Number slip(const Number& r) const { return 3 * sigma * sigma / (r * r * r - sigma * sigma); }
  Number delta(const Number& r) const { return (r - 1) * (r - 1) - (1 - a) * (1 + a); }

  /// The type of the phase sets the precision of its sine and cosine. dchi/dlambda = sqrt(G).
  LibrationRates<Number> at(auto phase) const {
    const Extended near = std::cos(phase / 2);
    const Extended far = stretch * std::sin(phase / 2);
    const Extended norm = near * near + far * far;
    const Number r = p * norm / ((1 + e) * near * near + (1 - e) * far * far);
    const Number speed = root_of(constants.reduced_potential(1 / r));
    const Number along = x() * (1 + slip(r));
    const Number lag = radial_energy(r) / delta(r);
    return {.coordinate = r,
            .velocity = r * r * e / p * 2 * near * far / norm * speed,
            .dwell = stretch / (norm * speed),
            .time_rate = a * along + (r * r + a * a) * lag - time_shift * r * r,
            .azimuth_rate = along + a * lag};
  }
};

template <class Number>
struct PolarLaw {
  Number cos_inclination, sin_inclination;
  Number tilted;      ///< L / cos_inclination
  Number oblateness;  ///< a^2 (1 - E^2) / tilted^2
  Number time_scale;  ///< dt/dlambda gains this times cos^2(theta)

  Number sin_theta(auto phase) const {
    const Number rise = sin_inclination * Extended{std::sin(phase)};
    return root_of(cos_inclination * cos_inclination + rise * rise);
  }

  /// Its azimuth_rate leaves out cos_inclination / sin^2(theta) - 1 per unit of the phase. That is
  /// sharply peaked on a nearly polar orbit, has no mean, and has the integral `swerve`.
  LibrationRates<Number> at(auto phase) const {
    const Number cosine = sin_inclination * Extended{std::cos(phase)};
    const Number sine = sin_theta(phase);
    const Number pace = root_of(1 + oblateness * sine * sine);
    const Number speed = tilted * pace;
    const Number sag = sin_inclination * sin_inclination / (1 + cos_inclination);
    return {.coordinate = cosine,
            .velocity = plain(sine) > 0 ? sin_inclination * Extended{std::sin(phase)} * speed / sine
                                        : Number(0),
            .dwell = 1 / speed,
            .time_rate = time_scale * cosine * cosine,
            .azimuth_rate =
                sag * speed - cos_inclination * tilted * oblateness * cosine * cosine / (1 + pace)};
  }
};

inline double swerve(double cos_inclination, double phase) {
  const double c = cos_inclination;
  const double sine = std::sin(phase);
  const double cosine = std::cos(phase);
  return std::atan2((1 - c) * sine * cosine, c * cosine * cosine + sine * sine);
}

/// Its derivative by cos_inclination.
inline double swerve_slope(double cos_inclination, double phase) {
  const double sine = std::sin(phase);
  const double cosine = std::cos(phase);
  return -sine * cosine / (sine * sine + std::pow(cos_inclination * cosine, 2));
}

}  // namespace gyroflux
