#include "gyroflux/orbit/circle_slopes.hpp"

#include <cmath>

#include "gyroflux/orbit/spin_stencil.hpp"

namespace gyroflux {

OrbitSlopes circle_slopes(const CircularOrbit& orbit, Locator fixed) {
  OrbitSlopes slopes;
  const std::vector<SpinNode> nodes = spin_stencil(orbit, fixed, 4, machine_epsilon);
  if (nodes.empty()) {
    slopes.shortfall = "the orbit is too near the end of its branch for a derivative in sigma";
    return slopes;
  }
  const auto difference = [&](double CircularOrbit::*member) {
    double value = 0;
    double rough = 0;
    double noise = 0;
    for (const SpinNode& node : nodes) {
      const double change = node.orbit.*member - orbit.*member;
      value += node.weight * change;
      rough += node.rough_weight * change;
      noise += 4 * machine_epsilon * std::abs(node.weight * node.orbit.*member);
    }
    return Slope{value, std::abs(value - rough) + noise};
  };
  slopes.energy = difference(&CircularOrbit::binding_energy);
  slopes.angular_momentum = difference(&CircularOrbit::angular_momentum);
  slopes.omega_phi = fixed == Locator::Frequency ? Slope{0, 0} : difference(&CircularOrbit::omega);
  return slopes;
}

}  // namespace gyroflux
