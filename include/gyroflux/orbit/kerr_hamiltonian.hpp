#pragma once

#include <optional>

#include "gyroflux/orbit/branch.hpp"

// The Hamiltonian of Barausse, Racine and Buonanno (arXiv:0907.4745), which is linear in the body's
// spin, for circles on the equator of Kerr. With the lapse A, the frame dragging w, the centrifugal
// radius c, the speed k = P_phi / c, Q = 1 + k^2 and ' the derivative by proper radial distance,
//   H = w P_phi + A sqrt Q
//       + sigma [w + A' k / (1 + sqrt Q) + (1 - c') A k / (c sqrt Q) + c w' (1 - 1 / (2 sqrt Q))].
namespace gyroflux {

/// c = sqrt(g_phiphi)
Dual centrifugal_radius(Extended a, const Dual& radius);

/// k of the circular geodesic, outside the light ring.
Dual geodesic_eob_speed(Extended a, const Dual& radius);

/// dH/dR at fixed P_phi, at the radius R and `speed` = k.
std::optional<Balance> kerr_balance(Extended a, const Dual& sigma, const Dual& eob_radius,
                                    const Dual& speed);

/// x(r) of T less x(R) of this Hamiltonian, each to first order in sigma.
std::optional<Balance> kerr_radius_mismatch(Extended a, const Dual& sigma, const Dual& r,
                                            const Dual& eob_radius);

}  // namespace gyroflux
