#include "gyroflux/orbit/eob_hamiltonian.hpp"

#include <algorithm>

#include "gyroflux/orbit/kerr_hamiltonian.hpp"
#include "gyroflux/orbit/orbit_family.hpp"

namespace gyroflux {
namespace {

// For a = 0, the map u(U) of Harms et al. (arXiv:1609.00356), Sec. III D.
std::optional<Balance> radius_mismatch(Extended a, const Dual& sigma, const Dual& r,
                                       const Dual& eob_radius) {
  if (a != 0) return kerr_radius_mismatch(a, sigma, r, eob_radius);
  if (!(eob_radius.value > 3)) return std::nullopt;
  const Dual u = 1 / r;
  const Dual U = 1 / eob_radius;
  const Dual share = 1 / (1 + square_root((eob_radius - 2) / (eob_radius - 3)));
  const Dual shift = u * u * square_root(u) - share * U * U * square_root(U);
  return Balance{u - U - sigma * shift, 0, 0};
}

// The radii agree at sigma = 0. Turn the spin on far out, then move in while both radii fall.
template <class Mismatch>
std::optional<Extended> other_radius(Extended sigma, Extended radius, const Mismatch& mismatch) {
  const Extended far = std::max(radius, weak_field_radius(sigma));
  const Equation in_spin = [&](const Dual& s, const Dual& other) {
    return mismatch(s, far, other);
  };
  const Equation in_radius = [&](const Dual& given, const Dual& other) {
    return mismatch(sigma, given, other);
  };
  const auto start = reach(in_spin, root_near(in_spin, 0, far), sigma);
  if (!start) return std::nullopt;
  const auto end = reach(in_radius, root_near(in_radius, far, start->unknown.value), radius);
  if (!end || !(end->unknown.slope > 0)) return std::nullopt;
  return end->unknown.value;
}

}  // namespace

std::optional<Balance> eob_balance(const Dual& sigma, const Dual& eob_radius, const Dual& speed) {
  const Dual U = 1 / eob_radius;
  const Dual root_A = square_root(1 - 2 * U);
  const Dual root_Q = square_root(1 + speed * speed);
  const Dual over_A = 1 / root_A;
  const Dual over_Q = 1 / root_Q;
  const Dual depth = 2 * U / (1 + root_A);  // 1 - sqrt A
  const Dual thomas = U / (1 + root_Q);
  const Dual tidal = depth * root_A * over_Q;
  const Dual coupling = sigma * U;

  // H = sqrt(A Q) + coupling speed (thomas + tidal), and U d/dU at fixed P = U d/dU + speed
  // d/dspeed.
  const Dual spin_by_speed = coupling * over_Q * (thomas + tidal * over_Q);
  const Dual spin_by_U = coupling * speed * (2 * thomas + tidal + U * (2 - over_A) * over_Q);
  const Dual orbit_by_U = U * ((eob_radius - 3) * speed * speed - 1) * over_A * over_Q;
  const Dual omega = U * (root_A * speed * over_Q + spin_by_speed);
  if (!(omega.value > 0)) return std::nullopt;
  return Balance{.residual = -U * (orbit_by_U + spin_by_U + speed * spin_by_speed),
                 .omega = omega,
                 .binding_energy = speed * speed / (1 + root_Q) - depth * root_Q +
                                   coupling * speed * (thomas + tidal)};
}

std::optional<Balance> eob_balance(Extended a, const Dual& sigma, const Dual& eob_radius,
                                   const Dual& speed) {
  return a == 0 ? eob_balance(sigma, eob_radius, speed) : kerr_balance(a, sigma, eob_radius, speed);
}

std::optional<Extended> eob_radius_of(Extended a, Extended sigma, Extended r) {
  return other_radius(sigma, r, [a](const Dual& s, const Dual& given, const Dual& eob_radius) {
    return radius_mismatch(a, s, given, eob_radius);
  });
}

std::optional<Extended> boyer_lindquist_radius_of(Extended a, Extended sigma, Extended eob_radius) {
  return other_radius(sigma, eob_radius, [a](const Dual& s, const Dual& given, const Dual& r) {
    return radius_mismatch(a, s, r, given);
  });
}

std::optional<Extended> eob_radius_of(Extended sigma, Extended r) {
  return eob_radius_of(0, sigma, r);
}

std::optional<Extended> boyer_lindquist_radius_of(Extended sigma, Extended eob_radius) {
  return boyer_lindquist_radius_of(0, sigma, eob_radius);
}

}  // namespace gyroflux
