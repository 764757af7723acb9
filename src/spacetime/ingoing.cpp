#include "gyroflux/spacetime/ingoing.hpp"

#include <cmath>

namespace gyroflux {
namespace {

double half_gap(double a) { return std::sqrt((1 - a) * (1 + a)); }

/// ln((r - r+)/(r - r-)) / (r+ - r-)
double horizon_logarithm(double a, double r) {
  const double gap = 2 * half_gap(a);
  return -std::log1p(gap / (r - 1 - gap / 2)) / gap;
}

}  // namespace

double tortoise(double a, double r) {
  return r + 2 * std::log((r - 1 + half_gap(a)) / 2) +
         2 * (1 + half_gap(a)) * horizon_logarithm(a, r);
}

double ingoing_twist(double a, double r) { return a * horizon_logarithm(a, r); }

Matrix4 ingoing_jacobian(double a, double r) {
  const double delta = (r - 1) * (r - 1) - (1 - a) * (1 + a);
  return {{{1, (r * r + a * a) / delta, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, a / delta, 0, 1}}};
}

double light_ring(double a) { return 2 + 2 * std::cos(2 * std::acos(-a) / 3); }
double light_ring_frequency(double a) { return 1 / (std::pow(light_ring(a), 1.5) + a); }

}  // namespace gyroflux
