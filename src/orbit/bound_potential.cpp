#include "gyroflux/orbit/bound_potential.hpp"

#include <cmath>

namespace gyroflux {
namespace {

template <class Number>
using Terms = std::array<Number, 9>;

template <class Number>
Terms<Number> operator*(const Terms<Number>& f, const Terms<Number>& g) {
  Terms<Number> product{};
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t j = 0; i + j < f.size(); ++j) product[i + j] = product[i + j] + f[i] * g[j];
  }
  return product;
}

template <class Number>
Terms<Number> times(const std::type_identity_t<Number>& factor, Terms<Number> f) {
  for (Number& term : f) term = factor * term;
  return f;
}

template <class Number>
Terms<Number> operator+(Terms<Number> f, const Terms<Number>& g) {
  for (std::size_t i = 0; i < f.size(); ++i) f[i] = f[i] + g[i];
  return f;
}

template <class Number>
Terms<Number> operator-(const Terms<Number>& f, const Terms<Number>& g) {
  return f + times(-1, g);
}

/// Divides by u^2 - sum u + product. The first two terms are the remainder, and the rest the
/// quotient. Unlike the values at the two roots, the remainder stays regular as they merge.
template <class Number>
Terms<Number> divided(Terms<Number> f, const Number& sum, const Number& product) {
  for (std::size_t i = f.size() - 1; i >= 2; --i) {
    f[i - 1] = f[i - 1] + sum * f[i];
    f[i - 2] = f[i - 2] - product * f[i];
  }
  return f;
}

}  // namespace

// Q = sin^2(inclination) (a^2 (1 - E^2) + T^2)
template <class Number>
BoundPotential<Number>::BoundPotential(Extended a, const Number& sigma,
                                       const Number& cos_inclination)
    : a_(a), sigma_(plain(sigma)) {
  const Number& c = cos_inclination;
  const Polynomial delta = {1, -2, a * a};
  const Polynomial barrier = {0, 0, 1, -2, a * a};
  const Polynomial inertia = {1, 0, 0, -sigma * sigma};
  const Polynomial drag = {0, 0, a, sigma};
  const Polynomial lead = inertia + times(a, drag);
  a_term_ = lead * lead - times(a * a * c * c, barrier);
  b_term_ = times(c, drag * lead - times(a, barrier));
  c_term_ = times(c * c, drag * drag) - barrier;
  d_term_ = delta * inertia * inertia + times(a * a * (1 - c) * (1 + c), barrier);
  a_less_d_ = a_term_ - d_term_;
}

template <class Number>
OrbitConstants<Number> BoundPotential<Number>::constants(const OrbitShape<Number>& shape) const {
  const Number sum = 2 / shape.p;
  const Number product = (1 - shape.e_squared) / (shape.p * shape.p);
  const Polynomial A = divided(a_term_, sum, product);
  const Polynomial B = divided(b_term_, sum, product);
  const Polynomial C = divided(c_term_, sum, product);
  const Polynomial D = divided(d_term_, sum, product);

  // Both terms of the remainder vanish. Eliminating D leaves a quadratic for k = T / E.
  const auto without_d = [&D](const Polynomial& f) { return f[0] * D[1] - f[1] * D[0]; };
  const Number alpha = without_d(A);
  const Number beta = without_d(B);
  const Number gamma = without_d(C);
  const Number root = root_of(beta * beta - alpha * gamma);
  const Number k = plain(beta) > 0 ? (beta + root) / gamma : alpha / (beta - root);

  const Extended outer = (1 - std::sqrt(plain(shape.e_squared))) / plain(shape.p);
  const auto at_apoapsis = [outer](const Polynomial& f) { return f[0] + outer * f[1]; };
  const Number rest = k * (k * at_apoapsis(C) - 2 * at_apoapsis(B));
  OrbitConstants<Number> found;
  found.binding = (at_apoapsis(divided(a_less_d_, sum, product)) + rest) / (at_apoapsis(A) + rest);
  found.energy = root_of(1 - found.binding);
  found.tilted = k * found.energy;
  found.orbital = shape.cos_inclination * found.tilted;
  found.carter = shape.sin_squared * (a_ * a_ * found.binding + found.tilted * found.tilted);
  for (std::size_t i = 2; i < A.size(); ++i) {
    found.reduced[i - 2] = D[i] - (1 - found.binding) * (A[i] + k * (k * C[i] - 2 * B[i]));
  }
  return found;
}

template <class Number>
bool BoundPotential<Number>::is_stable(const OrbitShape<Number>& shape,
                                       const OrbitConstants<Number>& constants) const {
  const Extended p = plain(shape.p);
  const Extended e = std::sqrt(plain(shape.e_squared));
  const Extended inner = (1 + e) / p;
  const Extended outer = (1 - e) / p;
  const Extended inertia = 1 - sigma_ * sigma_ * inner * inner * inner;
  if (!(p > 0 && inner * (1 + std::sqrt((1 - a_) * (1 + a_))) < 1 && inertia > 0)) return false;
  const Extended binding = plain(constants.binding);
  if (!(plain(constants.tilted) > 0 && binding > 0 && binding < 1)) return false;

  const Extended energy = plain(constants.energy);
  const Extended x = plain(constants.orbital) - a_ * energy;
  const bool forward = inertia * energy > (a_ + sigma_ * inner) * inner * inner * x;
  if (!forward) return false;
  constexpr int probes = 8;
  for (int i = 0; i <= probes; ++i) {
    const Extended u = inner + (outer - inner) * i / probes;
    if (!(plain(constants.reduced_potential(u)) > 0)) return false;
  }
  return true;
}

template class BoundPotential<Extended>;
template class BoundPotential<Dual>;
template class BoundPotential<BasicDual<Dual>>;

}  // namespace gyroflux
