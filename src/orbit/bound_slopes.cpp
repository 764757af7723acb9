#include "gyroflux/orbit/bound_slopes.hpp"

#include <cmath>

#include "gyroflux/orbit/spin_condition.hpp"
#include "gyroflux/orbit/spin_variation.hpp"

namespace gyroflux {
namespace {

/// In the order of the members of OrbitSlopes.
std::array<Dual, 6> quantities(const SpinVariation& variation) {
  const FollowedOrbit<Dual> orbit = variation.followed();
  const auto [radial, polar, azimuthal] = OrbitMeans(orbit).frequencies();
  return {orbit.energy - 1, orbit.angular_momentum, orbit.carter, radial, polar, azimuthal};
}

}  // namespace

std::string slope_refusal(const BoundOrbit& orbit, HeldFixed held) {
  if (!has_spinning_bound_orbits(orbit.dynamics)) {
    return "a derivative in sigma of an orbit given by p needs the dynamics T";
  }
  if (held == HeldFixed::Geodesic && orbit.sigma != 0 && !is_linear_in_spin(orbit)) {
    return "an orbit on the equator is exact in sigma, and has a virtual geodesic to hold fixed "
           "only at sigma = 0";
  }
  return "";
}

OrbitSlopes orbit_slopes(const BoundOrbit& orbit, HeldFixed held) {
  OrbitSlopes slopes;
  slopes.shortfall = slope_refusal(orbit, held);
  if (!slopes.shortfall.empty()) return slopes;
  const SpinVariation variation = spin_variation(orbit, held);
  slopes.shortfall = divergence_of(variation);
  if (!std::isfinite(variation.doubt)) return slopes;

  const std::array<Dual, 6> found = quantities(variation);
  const std::array<Dual, 6> at_turning_points =
      variation.doubt > 0 ? quantities(spin_variation(orbit, HeldFixed::TurningPoints)) : found;
  // A derivative is a sum of terms, which can be as large as the quantity times the relative change
  // of an element. They lose digits next to the separatrix.
  const OrbitShape<Dual>& turning = variation.turning;
  const Extended change = 1 / std::sqrt(orbit.p) + std::abs(turning.p.slope) / orbit.p +
                          std::abs(root_of(turning.e_squared).slope) / (1 - orbit.e) +
                          std::abs(turning.cos_inclination.slope);
  const Extended margin = orbit.p / (orbit.p - expansion_point(orbit).separatrix);
  const Extended noise = 1000 * std::numeric_limits<Extended>::epsilon() * margin;
  std::size_t i = 0;
  for (Slope* slope : {&slopes.energy, &slopes.angular_momentum, &slopes.carter_constant,
                       &slopes.omega_r, &slopes.omega_theta, &slopes.omega_phi}) {
    const auto [value, derivative] = found[i];
    const Extended error = (machine_epsilon + noise) * std::abs(derivative) +
                           noise * change * std::abs(value) +
                           variation.doubt * std::abs(derivative - at_turning_points[i++].slope);
    *slope = {static_cast<double>(derivative) + 0.0, static_cast<double>(error)};
  }
  if (variation.model == SpinModel::Exact) slopes.omega_theta = {};
  return slopes;
}

}  // namespace gyroflux
