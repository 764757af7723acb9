#include "gyroflux/orbit/radial_modes.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "gyroflux/orbit/spin_condition.hpp"

namespace gyroflux {
namespace {

SpinningBody combine(double c, const SpinningBody& f, double d, const SpinningBody& g) {
  SpinningBody sum;
  sum.quadrupole = f.quadrupole;
  sum.position = gyroflux::combine(c, f.position, d, g.position);
  sum.momentum = gyroflux::combine(c, f.momentum, d, g.momentum);
  sum.observer = gyroflux::combine(c, f.observer, d, g.observer);
  for (int a = 0; a < 4; ++a) sum.spin[a] = gyroflux::combine(c, f.spin[a], d, g.spin[a]);
  return sum;
}

}  // namespace

// Time reversal splits a perturbation into an even and an odd part, and d/dt exchanges them. The
// odd part has two components, p^r and V^r, so d^2/dt^2 acts on it as a 2 x 2 matrix; without a
// free observer they go together.
RadialModes radial_modes(const CircularOrbit& orbit) {
  const SpinCondition* condition = spin_condition(orbit.dynamics);
  const auto circling = launch(orbit, 0);
  if (condition == nullptr || !circling) {
    throw std::invalid_argument("radial modes need an orbit of a spin condition");
  }
  const auto rate = [&](const SpinningBody& body) {
    const LocalBody local(orbit.a, body);
    const auto closure = condition->close(local);
    return closure ? rate_of_change(local, *closure) : combine(missing, body, 0, body);
  };
  const auto time_derivative = [&](const SpinningBody& change, double step) {
    return combine(0.5 / step, rate(combine(1, *circling, step, change)), -0.5 / step,
                   rate(combine(1, *circling, -step, change)));
  };
  const double step = 1e-5 * orbit.omega * orbit.r / orbit.vt;
  const auto second_derivative = [&](const SpinningBody& odd) {
    const SpinningBody even = time_derivative(odd, step);
    const double size = std::hypot(even.position[1] / orbit.r, even.momentum[3] / orbit.pphi,
                                   even.observer[3] / orbit.observer_phi);
    return time_derivative(even, 1e-6 / size);
  };

  SpinningBody by_momentum;
  by_momentum.momentum[1] = 1;
  SpinningBody by_observer;
  by_observer.observer[1] = 1;
  const KerrGeometry geometry(orbit.a, orbit.r, 0);
  by_observer.spin = aligned_spin(orbit.sigma, orbit.r, geometry.lower(by_observer.observer));

  if (!condition->free_observer) {
    const SpinningBody kicked = launch(orbit, step * step).value_or(SpinningBody{});
    const double share = kicked.observer[1] / kicked.momentum[1];
    return {.mean = -second_derivative(combine(1, by_momentum, share, by_observer)).momentum[1]};
  }
  const SpinningBody first = second_derivative(by_momentum);
  const SpinningBody second = second_derivative(by_observer);
  const double half_gap = (first.momentum[1] - second.observer[1]) / 2;
  return {.mean = -(first.momentum[1] + second.observer[1]) / 2,
          .discriminant = half_gap * half_gap + first.observer[1] * second.momentum[1]};
}

bool has_growing_mode(const CircularOrbit& orbit) {
  const SpinCondition* condition = spin_condition(orbit.dynamics);
  if (condition == nullptr) return false;
  // The modes of a geodesic never meet, and far out their coupling, sigma / r^3, loses to their
  // separation, r^(-5/2). In both limits the differences would return only noise.
  const double sigma = orbit.sigma;
  if (std::abs(sigma) < 1e-6 || orbit.r > 50 + 20 * sigma * sigma) return false;
  const auto [mean, discriminant] = radial_modes(orbit);
  // The slack keeps the ISCO, whose epicyclic frequency is zero, from counting by round-off.
  const double slowest = mean - std::sqrt(std::max(discriminant, 0.0));
  const double slack = 1e-5 * (std::abs(mean) + orbit.omega * orbit.omega);
  return !(slowest > -slack && discriminant > -1e-14 * mean * mean);
}

}  // namespace gyroflux
