#include "gyroflux/waves/mode_decay.hpp"

#include <algorithm>
#include <cmath>

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {
namespace {

/// exp(-2 |integral of sqrt(barrier)|), from the body to where the barrier ends, before `beyond`.
template <class Barrier>
double transmission(const Barrier& barrier, double body, double beyond) {
  constexpr int halvings = 20;
  constexpr int nodes = 24;
  double end = body;
  for (int i = 0; i < halvings; ++i) {
    const double middle = (end + beyond) / 2;
    (barrier(middle) > 0 ? end : beyond) = middle;
  }
  // The midpoint rule in t, where u - end goes as t^2 to take out the root at the end.
  double mean = 0;
  for (int i = 0; i < nodes; ++i) {
    const double t = (i + 0.5) / nodes;
    mean += 2 * t * std::sqrt(std::max(0.0, barrier(end + (body - end) * t * t))) / nodes;
  }
  return std::exp(-2 * mean * std::abs(body - end));
}

}  // namespace

// For l = m >> 1, lambda = m^2 (1 - a Omega)^2, and the radial equation is R'' = m^2 barrier(u) R
// with r = 1 + sqrt(1 - a^2) cosh(u).
ModeDecay mode_decay(const CircularOrbit& orbit) {
  const double a = orbit.a;
  const double omega = orbit.omega;
  const double gap = std::sqrt((1 - a) * (1 + a));
  const auto barrier = [=](double u) {
    const double r = 1 + gap * std::cosh(u);
    const double k = (r * r + a * a) * omega - a;
    return (1 - a * omega) * (1 - a * omega) - k * k / (r * r - 2 * r + a * a);
  };
  const auto u_at = [gap](double r) { return std::acosh((r - 1) / gap); };
  const double body = u_at(orbit.r);
  return {transmission(barrier, body, u_at(4 / std::abs(omega))), transmission(barrier, body, 0),
          orbit.quadrupole * orbit.sigma == 0 ? 2 : 4};
}

}  // namespace gyroflux
