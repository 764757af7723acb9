#pragma once

#include <array>
#include <optional>

#include "gyroflux/orbit/dual.hpp"

namespace gyroflux {

/// The constants of a bound orbit. Their slopes follow those of p, e^2 and cos_inclination.
struct BoundConstants {
  Dual energy;
  Dual binding;  ///< 1 - E^2
  Dual orbital;  ///< L = J - sigma E
  Dual tilted;   ///< L / cos_inclination
  Dual carter;
  std::array<Extended, 7> reduced{};  ///< the coefficients of G(u)

  Extended reduced_potential(Extended u) const;
};

/// The radial equation of geodesics, and of T with aligned spin on the equator (Saijo, Maeda,
/// Shibata and Mino 1998). With u = 1/r, x = L - a E and Mino time lambda,
///   (du/dlambda)^2 = (S E - (a + sigma u) u^2 x)^2 - u^2 Delta (S^2 + u^2 (x^2 + Q))
///                  = (u1 - u)(u - u2) G(u),    S = 1 - sigma^2 u^3,    u1, u2 = (1 +- e) / p.
class RadialPotential {
 public:
  RadialPotential(Extended a, Extended sigma, const Dual& cos_inclination);

  /// The constants that put the turning points at u1 and u2, on the branch that reaches the wide
  /// orbits. Empty unless they make a stable bound orbit outside the horizon.
  std::optional<BoundConstants> constants(const Dual& p, const Dual& e_squared) const;

  /// The largest p at which there are no such constants.
  Extended separatrix(Extended e) const;

  using Polynomial = std::array<Dual, 9>;

 private:
  Extended a_, sigma_;
  Dual cos_inclination_;
};

}  // namespace gyroflux
