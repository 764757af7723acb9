#pragma once

#include "gyroflux/orbit/libration_laws.hpp"

namespace gyroflux {

/// How the body's spin enters its orbit.
enum class SpinModel {
  Exact,  ///< on the equator
  Linear  ///< on any inclination, to first order
};

/// Averages over Mino time, and the frequency of the motion in it.
template <class Number>
struct LibrationMeans {
  Number frequency, time_rate, azimuth_rate;
};

/// The separable motion that a body's source follows. In the linear model it is the virtual
/// geodesic of Skoupy and Witzany (arXiv:2411.16855), of which only the time depends on sigma. With
/// q^2 = Q + (L - a E)^2 and S = r^2 + a^2 cos^2(theta), dt/dlambda loses 3 sigma S / 2q. Its terms
/// in sigma^2 are false, so take its derivatives at sigma = 0.
template <class Number>
struct FollowedOrbit {
  /// `turning` has the mean turning points of the body itself. It must have a stable orbit.
  FollowedOrbit(Extended a, const Number& sigma, const OrbitShape<Number>& turning,
                SpinModel model);

  RadialLaw<Number> radial;
  PolarLaw<Number> polar;
  Number energy, angular_momentum, carter;  ///< of the body
  Number spin_over_q = 0;                   ///< sigma / q in the linear model

  /// 1 + sigma E / 2q, by which the source and the rate of Q are scaled.
  Number boost() const { return 1 + spin_over_q * radial.constants.energy / 2; }
};

template <class Number>
LibrationMeans<Number> means_of(const RadialLaw<Number>& law);
template <class Number>
LibrationMeans<Number> means_of(const PolarLaw<Number>& law);

/// The body's mean turning points less those of its virtual geodesic, per unit of sigma. On the
/// separatrix the body spends all its time at periapsis.
template <class Number>
OrbitShape<Number> turning_point_shift(Extended a, const OrbitShape<Number>& shape,
                                       bool is_on_separatrix = false);

}  // namespace gyroflux
