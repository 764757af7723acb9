#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace gyroflux {

/// Tulczyjew, Pirani, Ohashi-Kyrian-Semerak and the effective-one-body Hamiltonian; the two closed
/// forms, which give no orbit to take a flux from; Newton-Wigner. Stored files rely on this order.
enum class Dynamics : int { T, P, OKS, Ham, HamAna, BFG, NW };

inline constexpr std::array<std::string_view, 7> dynamics_names = {"T",      "P",   "OKS", "Ham",
                                                                   "HamAna", "BFG", "NW"};

constexpr std::string_view name(Dynamics dynamics) {
  return dynamics_names.at(static_cast<std::size_t>(dynamics));
}

/// These need a = 0.
constexpr bool is_closed_form(Dynamics dynamics) {
  return dynamics == Dynamics::HamAna || dynamics == Dynamics::BFG;
}

/// Whether its circles are labelled by the effective-one-body radius, in place of r.
constexpr bool has_eob_radius(Dynamics dynamics) { return dynamics == Dynamics::Ham; }

/// BFG gives the frequency of the ISCO alone.
constexpr bool has_energetics(Dynamics dynamics) { return dynamics != Dynamics::BFG; }

/// Whether Harms et al. define it for a = 0 alone. Here Ham takes any a.
constexpr bool needs_schwarzschild(Dynamics dynamics) {
  return dynamics == Dynamics::Ham || is_closed_form(dynamics);
}

}  // namespace gyroflux
