#include "gyroflux/frequency/transient_source.hpp"

#include <gtest/gtest.h>

#include <random>

#include "gyroflux/frequency/mode_solver.hpp"
#include "gyroflux/orbit/worldline.hpp"
#include "gyroflux/source/worldline_source.hpp"

namespace gyroflux {
namespace {

// A unit of time on a circle is a source of one node, whose transform is the circle's amplitude.
TEST(TransientStrain, OfOneNodeOnACircleIsTheStrainOfThatCircle) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit;
  for (int draw = 0; draw < 30; ++draw) {
    const double a = 1.9 * unit(random) - 0.95;
    const double p = 10 * std::pow(1000, unit(random));
    const int m = 1 + draw % 5;
    const BoundOrbit orbit =
        find_bound_orbit({.a = a, .sigma = unit(random) - 0.5, .value = p}).orbit.value();
    WorldlineEvent event = BoundWorldline(orbit).at_phase(0);
    event.velocity = scaled(1 / event.velocity[0], event.velocity);
    event = to_ingoing(a, event);
    const double omega = m * orbit.omega_phi;
    const WorldlineWeights weights = worldline_weights(a, event, m);
    TransientNode node{p};
    Complex factor = std::polar(1.0, omega * event.body.position[0]);
    for (int n = 0; n <= 3; ++n, factor *= Complex(0, omega)) {
      for (int j = 0; j <= 3; ++j) {
        for (int k = 0; k <= 3; ++k) node.weights[j][k] += factor * weights[n][j][k];
      }
    }
    const CircularOrbit circle =
        find_orbit({Dynamics::T, a, orbit.sigma, Locator::Radius, p}).orbit.value();
    const Complex truth =
        2.0 * frequency_domain_flux(circle, m, 1e-12).multipoles.at(0).amplitude / (omega * omega);
    EXPECT_LT(std::abs(transient_strain(a, m, omega, {node}, 12, 0).at(0) / truth - 1.0), 1e-8)
        << draw;
  }
}

}  // namespace
}  // namespace gyroflux
