#pragma once

#include <array>
#include <memory>
#include <optional>

#include "gyroflux/lanes/sampled_orbit.hpp"
#include "gyroflux/waves/bound_flux.hpp"

namespace gyroflux {

/// What the m of one orbit share. All of it follows from the orbit alone, so no result depends on
/// whether it was remembered.
class OrbitMemory {
 public:
  /// Each thread remembers its last orbit.
  static std::shared_ptr<OrbitMemory> of(const BoundOrbit& orbit);

  /// Throws std::invalid_argument if the orbit's elements name no stable orbit.
  explicit OrbitMemory(const BoundOrbit& orbit);

  const BoundOrbit& orbit() const { return orbit_; }
  const BoundOrbit& expansion_point() const { return expansion_point_; }
  const SpinVariation& variation(HeldFixed held);
  std::shared_ptr<SampledOrbit> samples(std::optional<HeldFixed> derivative);

  /// A rough m = 2, once it has been solved.
  std::optional<BoundFlux> guide;

 private:
  BoundOrbit orbit_, expansion_point_;
  std::array<std::optional<SpinVariation>, held_fixed_names.size()> variations_;
  std::array<std::shared_ptr<SampledOrbit>, held_fixed_names.size() + 1> samples_;
};

}  // namespace gyroflux
