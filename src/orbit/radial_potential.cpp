#include "gyroflux/orbit/radial_potential.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/orbit/bound_potential.hpp"

namespace gyroflux {

Extended BoundConstants::reduced_potential(Extended u) const {
  return OrbitConstants<Extended>{0, 0, 0, 0, 0, reduced}.reduced_potential(u);
}

RadialPotential::RadialPotential(Extended a, Extended sigma, const Dual& cos_inclination)
    : a_(a), sigma_(sigma), cos_inclination_(cos_inclination) {}

std::optional<BoundConstants> RadialPotential::constants(const Dual& p,
                                                         const Dual& e_squared) const {
  const BoundPotential<Dual> potential(a_, sigma_, cos_inclination_);
  const OrbitShape<Dual> shape{p, e_squared, cos_inclination_};
  const OrbitConstants<Dual> own = potential.constants(shape);
  if (!potential.is_stable(shape, own)) return std::nullopt;
  BoundConstants found{own.energy, own.binding, own.orbital, own.tilted, own.carter};
  std::ranges::transform(own.reduced, found.reduced.begin(), &Dual::value);
  return found;
}

// With spin there can be stable orbits again further in, so the steps inward are short.
Extended RadialPotential::separatrix(Extended e) const {
  const BoundPotential<Extended> potential(a_, sigma_, cos_inclination_.value);
  const auto stable = [&](Extended p) {
    const OrbitShape<Extended> shape{p, e * e, cos_inclination_.value};
    return potential.is_stable(shape, potential.constants(shape));
  };
  const Extended horizon = (1 + e) * (1 + std::sqrt((1 - a_) * (1 + a_)));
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
