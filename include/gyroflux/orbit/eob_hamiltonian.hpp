#pragma once

#include <optional>

#include "gyroflux/orbit/branch.hpp"

namespace gyroflux {

/// dH/dR at fixed P_phi for the circular Hamiltonian of Harms et al., Sec. III, at the EOB radius R
/// and `speed` = P_phi / R. With U = 1/R, A = 1 - 2U and Q = 1 + P^2 U^2,
///   H = sqrt(A Q) + sigma P U^2 [U / (1 + sqrt Q) + (1 - sqrt A) sqrt(A / Q)].
std::optional<Balance> eob_balance(const Dual& sigma, const Dual& eob_radius, const Dual& speed);

/// The map between u = 1/r and U, where it is one to one:
///   u - sigma u^(5/2) = U - sigma U^(5/2) / (1 + sqrt(A / (1 - 3U))).
std::optional<Extended> eob_radius_of(Extended sigma, Extended r);
std::optional<Extended> boyer_lindquist_radius_of(Extended sigma, Extended eob_radius);

/// The same three for any a, with orbit/kerr_hamiltonian.hpp.
std::optional<Balance> eob_balance(Extended a, const Dual& sigma, const Dual& eob_radius,
                                   const Dual& speed);
std::optional<Extended> eob_radius_of(Extended a, Extended sigma, Extended r);
std::optional<Extended> boyer_lindquist_radius_of(Extended a, Extended sigma, Extended eob_radius);

}  // namespace gyroflux
