#pragma once

#include <optional>

#include "gyroflux/orbit/dual.hpp"

namespace gyroflux {

/// A vector of the t-phi plane in Carter's orthonormal frame
///   e0 = ((r^2 + a^2) d_t + a d_phi) / (r sqrt(Delta)),   e3 = (a d_t + d_phi) / r,
/// written as lag e0 + along (e0 + e3). In this form neither slow nor nearly null motion cancels.
struct FrameVector {
  Dual lag;
  Dual along;

  Dual time() const { return lag + along; }
  Dual mass_squared() const { return lag * (lag + 2 * along); }
  /// The vector with the e0 and e3 components exchanged: orthogonal, and of opposite norm.
  FrameVector normal() const { return {-lag, time()}; }
};

/// The four-velocity whose e3 component is `speed` > 0.
inline FrameVector four_velocity(const Dual& speed) {
  return {1 / (square_root(1 + speed * speed) + speed), speed};
}

/// The unit vector along w, if w is timelike and points to the future.
inline std::optional<FrameVector> unit(const FrameVector& w) {
  const Dual mass_squared = w.mass_squared();
  if (!(w.lag.value > 0 && mass_squared.value > 0)) return std::nullopt;
  const Dual scale = 1 / square_root(mass_squared);
  return FrameVector{scale * w.lag, scale * w.along};
}

/// The equatorial plane of Kerr at one radius outside the horizon, as Carter's frame sees it.
struct Equator {
  Extended a;
  Dual r;
  Dual u;            ///< 1/r
  Dual lapse;        ///< sqrt(Delta) / r
  Dual rest_rest;    ///< B(e0, e0)
  Dual rest_light;   ///< B(e0, e0 + e3)
  Dual light_light;  ///< B(e0 + e3, e0 + e3), zero at the light ring

  Equator(Extended a_, const Dual& r_) : a(a_), r(r_), u(1 / r_) {
    lapse = u * square_root((r - 1) * (r - 1) - (1 - a) * (1 + a));
    const Dual dragging = a * (u * u);
    rest_rest = u * u * u * (r - a * a) / lapse;
    rest_light = rest_rest - dragging;
    light_light = rest_light - dragging - lapse * u;
  }

  /// B(v, w): a vector w of constant components changes along v by B(v, w) e_r.
  Dual turning(const FrameVector& v, const FrameVector& w) const {
    return rest_rest * v.lag * w.lag + rest_light * (v.lag * w.along + v.along * w.lag) +
           light_light * v.along * w.along;
  }

  Dual t_component(const FrameVector& w) const { return w.time() / lapse + a * phi_component(w); }
  Dual phi_component(const FrameVector& w) const {
    return u * (a * u * w.time() / lapse + w.along);
  }
};

}  // namespace gyroflux
