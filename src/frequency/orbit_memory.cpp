#include "gyroflux/frequency/orbit_memory.hpp"

#include <stdexcept>
#include <tuple>

#include "gyroflux/orbit/radial_potential.hpp"

namespace gyroflux {

OrbitMemory::OrbitMemory(const BoundOrbit& orbit)
    : orbit_(orbit), expansion_point_(gyroflux::expansion_point(orbit)) {
  const Extended e = orbit.e;
  if (!RadialPotential(orbit.a, expansion_point_.sigma, orbit.cos_inclination)
           .constants(orbit.p, e * e))
    throw std::invalid_argument("there is no stable bound orbit with this p and e");
}

std::shared_ptr<OrbitMemory> OrbitMemory::of(const BoundOrbit& orbit) {
  thread_local std::shared_ptr<OrbitMemory> last;
  const auto name = [](const BoundOrbit& own) {
    return std::tie(own.dynamics, own.a, own.sigma, own.p, own.e, own.cos_inclination,
                    own.separatrix, own.omega_r);
  };
  if (!last || name(last->orbit_) != name(orbit)) last = std::make_shared<OrbitMemory>(orbit);
  return last;
}

const SpinVariation& OrbitMemory::variation(HeldFixed held) {
  std::optional<SpinVariation>& own = variations_.at(static_cast<std::size_t>(held));
  if (!own) own = spin_variation(expansion_point_, held);
  return *own;
}

std::shared_ptr<SampledOrbit> OrbitMemory::samples(std::optional<HeldFixed> derivative) {
  auto& own = derivative ? samples_.at(static_cast<std::size_t>(*derivative)) : samples_.back();
  if (!own)
    own = std::make_shared<SampledOrbit>(derivative ? variation(*derivative) : unvaried(orbit_));
  return own;
}

}  // namespace gyroflux
