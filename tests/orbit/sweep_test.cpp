#include <gtest/gtest.h>

#include <algorithm>
#include <iostream>

#include "gyroflux/orbit/spin_condition.hpp"
#include "orbit_fixtures.hpp"

namespace gyroflux {
namespace {

bool is_finite(const CircularOrbit& o) {
  return std::isfinite(o.r + o.x + o.omega + o.energy + o.binding_energy + o.angular_momentum +
                       o.vt + o.pt + o.pphi + o.observer_t + o.observer_phi);
}

/// The Mathisson-Papapetrou equations in Boyer-Lindquist components, and the constants of motion.
double equation_residual(const CircularOrbit& orbit) {
  const LocalBody local(orbit.a, launch(orbit, 0).value_or(SpinningBody{}));
  const Vector4 v = {orbit.vt, 0, 0, orbit.omega * orbit.vt};
  const Closure closure = {v, local.body.momentum, local.body.observer, {}};
  const SpinningBody rate = rate_of_change(local, closure);
  const Invariants constants = invariants(local, closure);
  const double mass =
      orbit.dynamics == Dynamics::P ? constants.kinematic_mass : constants.dynamical_mass;
  // Each is measured against the size of the terms that cancel in it.
  const double boost = std::max({orbit.vt, orbit.pt, orbit.observer_t});
  const double square = boost * boost;
  return std::max({std::abs(rate.momentum[1]) * orbit.r * orbit.r / boost,
                   std::abs(rate.spin[0][3]) / (orbit.omega * square),
                   std::abs(local.geometry.dot(v, v) + 1) / square, std::abs(mass - 1) / square,
                   std::abs(constants.energy - orbit.energy) / boost,
                   std::abs(constants.angular_momentum - orbit.angular_momentum) /
                       (boost * std::sqrt(orbit.r))});
}

/// The Hamiltonian as the paper prints it, with differences for its derivatives.
double hamiltonian_residual(const CircularOrbit& orbit) {
  using Long = long double;
  const auto H = [&](Long U, Long P) {
    const Long A = 1 - 2 * U, root_Q = std::sqrt(1 + P * P * U * U);
    const Long G = U * U * (U / (1 + root_Q) + (1 - std::sqrt(A)) * std::sqrt(A) / root_Q);
    return std::sqrt(A) * root_Q + G * P * orbit.sigma;
  };
  const Long U = 1 / Long(orbit.eob_radius), P = orbit.eob_pphi, u = 1 / Long(orbit.r);
  const auto logarithmic = [](const auto& f) {
    const Long h = 1e-4;
    return (8 * (f(1 + h) - f(1 - h)) - f(1 + 2 * h) + f(1 - 2 * h)) / (12 * h);
  };
  const Long by_U = logarithmic([&](Long s) { return H(s * U, P); });
  const Long by_P = logarithmic([&](Long s) { return H(U, s * P); });
  const Long map = u - U -
                   orbit.sigma * (std::pow(u, 2.5L) -
                                  std::pow(U, 2.5L) / (1 + std::sqrt((1 - 2 * U) / (1 - 3 * U))));
  return std::max({std::abs(by_U), std::abs(by_P - P * orbit.omega),
                   std::abs(H(U, P) - orbit.energy), std::abs(map / u)}) /
         std::max(orbit.energy, 1.0);
}

TEST(Sweep, EveryAnswerSatisfiesItsEquationsOrSaysWhyNot) {
  RandomOrbits random(1);
  int found = 0;
  double worst = 0;
  for (int i = 0; i < 10'000; ++i) {
    const OrbitRequest request = random.next();
    const OrbitSearch search = find_orbit(request);
    ASSERT_EQ(search.reason.empty(), search.orbit.has_value()) << request;
    if (!search.orbit) {
      ASSERT_TRUE(request.value < 8.2 && request.sigma != 0) << request;
      continue;
    }
    const CircularOrbit& orbit = *search.orbit;
    ASSERT_TRUE(is_finite(orbit) && orbit.omega > 0 && orbit.observer_t > 0) << request;
    const double residual =
        orbit.dynamics == Dynamics::Ham ? hamiltonian_residual(orbit) : equation_residual(orbit);
    ASSERT_LT(residual, 1e-14) << request;
    worst = std::max(worst, residual);
    ++found;
  }
  std::cout << found << " orbits, largest residual " << worst << '\n';
  EXPECT_GT(found, 8400);
}

TEST(Sweep, SoDoesEveryAnswerOfNWOrWithAQuadrupole) {
  RandomOrbits random(5);
  int found = 0;
  double worst = 0;
  for (int i = 0; i < 3000; ++i) {
    OrbitRequest request = random.next();
    request.dynamics = i % 3 == 0 ? Dynamics::NW : Dynamics::T;
    request.quadrupole =
        i % 3 == 0 ? 0 : std::array<double, 7>{1, 1, -1, 5, 20, -20, 0.1}.at(i % 7);
    const OrbitSearch search = find_orbit(request);
    if (!search.orbit) {
      ASSERT_TRUE(request.value < 15 && request.sigma != 0) << request;
      continue;
    }
    ASSERT_TRUE(is_finite(*search.orbit)) << request;
    const double residual = equation_residual(*search.orbit);
    ASSERT_LT(residual, 1e-14) << request;
    worst = std::max(worst, residual);
    ++found;
  }
  std::cout << found << " orbits, largest residual " << worst << '\n';
  EXPECT_GT(found, 2400);
}

/// Halves the part of the segment over which v^t changes most. A jump would survive that.
double surviving_jump(OrbitRequest from, OrbitRequest to) {
  double first = std::log(orbit_at(from).vt);
  double last = std::log(orbit_at(to).vt);
  for (int level = 0; level < 36; ++level) {
    OrbitRequest middle = from;
    middle.a = (from.a + to.a) / 2;
    middle.sigma = (from.sigma + to.sigma) / 2;
    middle.value = (from.value + to.value) / 2;
    const double value = std::log(orbit_at(middle).vt);
    if (std::isnan(value)) return value;
    const bool first_half = std::abs(value - first) > std::abs(last - value);
    (first_half ? to : from) = middle;
    (first_half ? last : first) = value;
  }
  return std::abs(last - first);
}

TEST(Sweep, EveryOrbitIsJoinedToTheGeodesicAndToTheWeakField) {
  RandomOrbits random(2);
  for (int i = 0; i < 400; ++i) {
    const OrbitRequest request = random.next();
    if (!find_orbit(request).orbit) continue;
    OrbitRequest geodesic = request;
    geodesic.sigma = 0;
    OrbitRequest wide = request;
    wide.value += 10;
    OrbitRequest nearby_hole = request;
    nearby_hole.a += request.dynamics == Dynamics::Ham ? 0 : 1e-3;
    EXPECT_LT(surviving_jump(request, geodesic), 1e-5) << request;
    EXPECT_LT(surviving_jump(request, wide), 1e-5) << request;
    if (find_orbit(nearby_hole).orbit) {
      EXPECT_LT(surviving_jump(request, nearby_hole), 1e-5) << request;
    }
  }
}

TEST(Sweep, AFrequencyLeadsBackToItsRadius) {
  RandomOrbits random(3);
  for (int i = 0; i < 3000; ++i) {
    OrbitRequest request = random.next();
    request.value -= i % 4 == 0 ? 0.2 : 0;  // also inside the light ring
    const auto orbit = find_orbit(request).orbit;
    if (!orbit) continue;
    const double outer_x =
        orbit_at(request.dynamics, request.a, request.sigma, orbit->r * (1 + 1e-6)).x;
    request.locator = Locator::Frequency;
    request.value = orbit->x;
    const CircularOrbit again = orbit_at(request);
    if (outer_x < orbit->x) {
      const double conditioning = 1e-6 / (1 - outer_x / orbit->x);
      EXPECT_NEAR(again.r / orbit->r, 1, 5e-16 * (1 + conditioning)) << request;
    } else {
      // Past the highest frequency of the branch, x stands for the outer of its two radii.
      EXPECT_GT(again.r, orbit->r) << request;
      EXPECT_NEAR(orbit_at(request.dynamics, request.a, request.sigma, again.r).x, orbit->x, 1e-14);
    }
  }
}

}  // namespace
}  // namespace gyroflux
