#pragma once

#include <array>
#include <cmath>
#include <ostream>
#include <random>

#include "gyroflux/orbit/circular_orbit.hpp"

namespace gyroflux {

inline constexpr std::array spin_conditions = {Dynamics::T, Dynamics::P, Dynamics::OKS};
inline constexpr std::array orbit_dynamics = {Dynamics::T, Dynamics::P, Dynamics::OKS,
                                              Dynamics::Ham};

inline std::ostream& operator<<(std::ostream& out, const OrbitRequest& request) {
  out.precision(17);
  return out << name(request.dynamics) << " a=" << request.a << " sigma=" << request.sigma << " at "
             << request.value << " C=" << request.quadrupole;
}

/// Where there is no orbit every field is missing, which fails any comparison.
inline CircularOrbit orbit_at(const OrbitRequest& request) {
  return find_orbit(request).orbit.value_or(CircularOrbit{});
}

inline CircularOrbit orbit_at(Dynamics dynamics, double a, double sigma, double r) {
  return orbit_at({dynamics, a, sigma, Locator::Radius, r});
}

inline double light_ring(double a) { return 2 + 2 * std::cos(2 * std::acos(-a) / 3); }

/// Requests over |a| <= 0.998, |sigma| <= 2 and r from the light ring to 1e6, rich in edge cases.
class RandomOrbits {
 public:
  explicit RandomOrbits(unsigned seed) : random_(seed) {}

  OrbitRequest next() {
    OrbitRequest request;
    request.dynamics = orbit_dynamics.at(random_() % orbit_dynamics.size());
    const std::array spins = {0.998, -0.998, 0.0, uniform(0.9, 0.998)};
    if (request.dynamics != Dynamics::Ham) request.a = rarely(spins, uniform(-0.998, 0.998));
    request.sigma = rarely(std::array{0.0, 1e-9, -1e-9, 2.0, -2.0}, uniform(-2, 2));
    const double exponent = random_() % 2 == 0 ? uniform(-1, 1.5) : uniform(-4, 6);
    request.value = light_ring(request.a) + std::pow(10, exponent);
    return request;
  }

 private:
  double uniform(double low, double high) { return low + (high - low) * random_() / 0x1p32; }

  template <class Values>
  double rarely(const Values& values, double otherwise) {
    const std::size_t index = random_() % (3 * values.size());
    return index < values.size() ? values.at(index) : otherwise;
  }

  std::mt19937 random_;
};

}  // namespace gyroflux
