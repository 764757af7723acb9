#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace gyroflux {

/// Tulczyjew, Pirani, Ohashi-Kyrian-Semerak and the effective-one-body Hamiltonian, then the two
/// closed forms, which give no orbit to take a flux from. Stored files rely on this order.
enum class Dynamics : int { T, P, OKS, Ham, HamAna, BFG };

inline constexpr std::array<std::string_view, 6> dynamics_names = {"T",   "P",      "OKS",
                                                                   "Ham", "HamAna", "BFG"};

constexpr std::string_view name(Dynamics dynamics) {
  return dynamics_names.at(static_cast<std::size_t>(dynamics));
}

constexpr bool is_closed_form(Dynamics dynamics) {
  return dynamics == Dynamics::HamAna || dynamics == Dynamics::BFG;
}

constexpr bool needs_schwarzschild(Dynamics dynamics) {
  return dynamics == Dynamics::Ham || dynamics == Dynamics::HamAna || dynamics == Dynamics::BFG;
}

}  // namespace gyroflux
