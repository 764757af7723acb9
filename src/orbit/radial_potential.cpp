#include "gyroflux/orbit/radial_potential.hpp"

#include <cmath>

namespace gyroflux {
namespace {

using Polynomial = RadialPotential::Polynomial;

Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  Polynomial product;
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t j = 0; i + j < f.size(); ++j) product[i + j] = product[i + j] + f[i] * g[j];
  }
  return product;
}

Polynomial operator*(const Dual& factor, Polynomial f) {
  for (Dual& term : f) term = factor * term;
  return f;
}

Polynomial operator+(Polynomial f, const Polynomial& g) {
  for (std::size_t i = 0; i < f.size(); ++i) f[i] = f[i] + g[i];
  return f;
}

Polynomial operator-(const Polynomial& f, const Polynomial& g) { return f + Dual(-1) * g; }

/// Divides by u^2 - sum u + product. The first two terms are the remainder, and the rest the
/// quotient. Unlike the values at the two roots, the remainder stays regular as they merge.
Polynomial divided(Polynomial f, const Dual& sum, const Dual& product) {
  for (std::size_t i = f.size() - 1; i >= 2; --i) {
    f[i - 1] = f[i - 1] + sum * f[i];
    f[i - 2] = f[i - 2] - product * f[i];
  }
  return f;
}

Extended outer_horizon(Extended a) { return 1 + std::sqrt((1 - a) * (1 + a)); }

}  // namespace

Extended BoundConstants::reduced_potential(Extended u) const {
  Extended sum = 0;
  for (std::size_t i = reduced.size(); i-- > 0;) sum = sum * u + reduced[i];
  return sum;
}

// Q = sin^2(inclination) (a^2 (1 - E^2) + T^2)
RadialPotential::RadialPotential(Extended a, Extended sigma, const Dual& cos_inclination)
    : a_(a), sigma_(sigma), cos_inclination_(cos_inclination) {
  const Dual& c = cos_inclination;
  const Polynomial delta = {1, -2, a * a};
  const Polynomial barrier = delta * Polynomial{0, 0, 1};
  const Polynomial inertia = {1, 0, 0, -sigma * sigma};
  const Polynomial drag = {0, 0, a, sigma};
  const Polynomial lead = inertia + Dual(a) * drag;
  a_term_ = lead * lead - a * a * c * c * barrier;
  b_term_ = c * (drag * lead - Dual(a) * barrier);
  c_term_ = c * c * (drag * drag) - barrier;
  d_term_ = delta * inertia * inertia + a * a * (1 - c) * (1 + c) * barrier;
  a_less_d_ = a_term_ - d_term_;
}

std::optional<BoundConstants> RadialPotential::constants(const Dual& p,
                                                         const Dual& e_squared) const {
  const Extended e = std::sqrt(e_squared.value);
  const Extended inner = (1 + e) / p.value;
  const Extended outer = (1 - e) / p.value;
  const Extended inertia = 1 - sigma_ * sigma_ * inner * inner * inner;
  if (!(p.value > 0 && inner * outer_horizon(a_) < 1 && inertia > 0)) return std::nullopt;

  const Dual sum = 2 / p;
  const Dual product = (1 - e_squared) / (p * p);
  const Polynomial A = divided(a_term_, sum, product);
  const Polynomial B = divided(b_term_, sum, product);
  const Polynomial C = divided(c_term_, sum, product);
  const Polynomial D = divided(d_term_, sum, product);

  // Both terms of the remainder vanish. Eliminating D leaves a quadratic for k = T / E.
  const auto without_d = [&D](const Polynomial& f) { return f[0] * D[1] - f[1] * D[0]; };
  const Dual alpha = without_d(A);
  const Dual beta = without_d(B);
  const Dual gamma = without_d(C);
  const Dual root = square_root(beta * beta - alpha * gamma);
  const Dual k = beta.value > 0 ? (beta + root) / gamma : alpha / (beta - root);

  const auto at_apoapsis = [outer](const Polynomial& f) { return f[0] + outer * f[1]; };
  const Dual rest = k * (k * at_apoapsis(C) - 2 * at_apoapsis(B));
  BoundConstants found;
  found.binding = (at_apoapsis(divided(a_less_d_, sum, product)) + rest) / (at_apoapsis(A) + rest);
  if (!(k.value > 0 && found.binding.value > 0 && found.binding.value < 1)) return std::nullopt;
  found.energy = square_root(1 - found.binding);
  found.tilted = k * found.energy;
  found.orbital = cos_inclination_ * found.tilted;
  found.carter = (1 - cos_inclination_) * (1 + cos_inclination_) *
                 (a_ * a_ * found.binding + found.tilted * found.tilted);
  for (std::size_t i = 2; i < A.size(); ++i) {
    found.reduced[i - 2] = (D[i] - (1 - found.binding) * (A[i] + k * (k * C[i] - 2 * B[i]))).value;
  }

  const Extended x = found.orbital.value - a_ * found.energy.value;
  const bool forward = inertia * found.energy.value > (a_ + sigma_ * inner) * inner * inner * x;
  if (!forward) return std::nullopt;
  constexpr int probes = 8;
  for (int i = 0; i <= probes; ++i) {
    if (!(found.reduced_potential(inner + (outer - inner) * i / probes) > 0)) return std::nullopt;
  }
  return found;
}

// With spin there can be stable orbits again further in, so the steps inward are short.
Extended RadialPotential::separatrix(Extended e) const {
  const auto stable = [&](Extended p) { return constants(p, e * e).has_value(); };
  const Extended horizon = (1 + e) * outer_horizon(a_);
  Extended outside = 16 + 8 * std::abs(sigma_);
  Extended inside = outside;
  while (stable(inside)) {
    outside = inside;
    inside -= (inside - horizon) / 32 + 1e-4L;
  }
  for (int halving = 0; halving < 64; ++halving) {
    const Extended middle = (inside + outside) / 2;
    (stable(middle) ? outside : inside) = middle;
  }
  return inside;
}

}  // namespace gyroflux
