#pragma once

#include "gyroflux/math/periodic_integral.hpp"
#include "gyroflux/orbit/bound_orbit.hpp"
#include "gyroflux/orbit/radial_potential.hpp"

// In Mino time lambda the radial and polar motions of a bound orbit are independent, and
// dt/dlambda and dphi/dlambda are each a radial part plus a polar part.
namespace gyroflux {

template <class Number>
struct RadialLaw;
template <class Number>
struct PolarLaw;

/// One of the two motions at one value of its phase. Rates are per unit of Mino time.
struct LibrationPoint {
  Extended coordinate = 0;  ///< r or cos(theta)
  Extended velocity = 0;    ///< of r or theta
  Extended dwell = 0;       ///< dlambda / dphase
  Extended time_rate = 0;
  Extended azimuth_rate = 0;
};

/// How far one motion has come at one value of its phase. All three are odd in the phase.
struct Advance {
  double angle = 0;    ///< the Mino time, in radians of this motion
  double time = 0;     ///< the lead of t over its mean growth
  double azimuth = 0;  ///< the same for phi
};

/// The integrals of one motion over its phase.
struct Libration {
  PeriodicIntegral mino, time, azimuth;

  /// Averages over Mino time.
  Extended frequency() const { return 1 / mino.mean(); }
  Extended time_rate() const { return time.mean() / mino.mean(); }
  Extended azimuth_rate() const { return azimuth.mean() / mino.mean(); }

  Advance advance(double phase) const;
};

/// The radial phase q is zero at periapsis. With r = p / (1 + e cos chi), it is given by
/// tan(chi/2) = stretch tan(q/2): the eccentric anomaly on a wide orbit, and denser at periapsis
/// near the separatrix. Equal steps in it sample the orbit well in both limits.
class RadialMotion {
 public:
  RadialMotion(const BoundOrbit& orbit, const BoundConstants& constants);

  LibrationPoint at(double phase) const;
  Advance advance(double phase) const { return integrals_.advance(phase); }
  const Libration& integrals() const { return integrals_; }

  /// P = (r^2 - sigma^2 / r) E - (a + sigma / r) x, with x = L - a E.
  Extended radial_energy(Extended r) const;
  /// x times this is the part of dphi/dlambda that the body's hidden momentum adds.
  Extended slip(Extended r) const;
  Extended x() const { return constants_.orbital.value - a_ * constants_.energy.value; }

 private:
  RadialLaw<Extended> law() const;

  Extended a_, sigma_, p_, e_;
  BoundConstants constants_;
  Extended stretch_;
  Libration integrals_;
};

/// The polar phase psi is zero at the northern turning point: cos(theta) = sin(inclination)
/// cos(psi). The polar parts of the rates are a^2 E cos^2(theta) and L cot^2(theta).
class PolarMotion {
 public:
  PolarMotion(const BoundOrbit& orbit, const BoundConstants& constants);

  LibrationPoint at(double phase) const;
  Extended sin_theta(double phase) const;
  Advance advance(double phase) const;
  const Libration& integrals() const { return integrals_; }

 private:
  PolarLaw<Extended> law() const;

  Extended cos_inclination_, sin_inclination_;
  Extended tilted_;      ///< L / cos_inclination
  Extended oblateness_;  ///< a^2 (1 - E^2) / tilted^2
  Extended time_scale_;  ///< a^2 E
  Libration integrals_;
};

/// Both motions, recomputed from a, sigma, p, e and cos_inclination alone.
struct BoundMotion {
  /// Throws std::invalid_argument if these name no stable bound orbit, or an inclined one with
  /// spin.
  explicit BoundMotion(const BoundOrbit& orbit);

  BoundConstants constants;
  RadialMotion radial;
  PolarMotion polar;

  /// The means of dt/dlambda and dphi/dlambda.
  Extended time_rate() const;
  Extended azimuth_rate() const;
};

}  // namespace gyroflux
