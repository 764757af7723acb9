#include "gyroflux/orbit/bound_motion.hpp"

#include <cmath>
#include <stdexcept>

#include "gyroflux/orbit/libration_laws.hpp"

namespace gyroflux {
namespace {

BoundConstants constants_of(const BoundOrbit& orbit) {
  if (is_linear_in_spin(orbit)) {
    throw std::invalid_argument("off the equator, only the motion of a geodesic is separable");
  }
  const Extended e = orbit.e;
  const auto found =
      RadialPotential(orbit.a, orbit.sigma, orbit.cos_inclination).constants(orbit.p, e * e);
  if (!found) throw std::invalid_argument("there is no stable bound orbit with this p and e");
  return *found;
}

OrbitConstants<Extended> values_of(const BoundConstants& own) {
  return {own.energy.value, own.binding.value, own.orbital.value,
          own.tilted.value, own.carter.value,  own.reduced};
}

LibrationPoint point_of(const LibrationRates<Extended>& own) {
  return {own.coordinate, own.velocity, own.dwell, own.time_rate, own.azimuth_rate};
}

Libration integrals_of(const auto& law) {
  const auto integral = [&](Extended LibrationRates<Extended>::*rate) {
    return PeriodicIntegral([&](double phase) {
      const auto point = law.at(phase);
      return point.*rate * point.dwell;
    });
  };
  return {PeriodicIntegral([&](double phase) { return law.at(phase).dwell; }),
          integral(&LibrationRates<Extended>::time_rate),
          integral(&LibrationRates<Extended>::azimuth_rate)};
}

}  // namespace

Advance Libration::advance(double phase) const {
  const Extended lead = mino.oscillation(phase);
  return {static_cast<double>(phase + lead * frequency()),
          static_cast<double>(time.oscillation(phase) - time_rate() * lead),
          static_cast<double>(azimuth.oscillation(phase) - azimuth_rate() * lead)};
}

RadialLaw<Extended> RadialMotion::law() const {
  return {a_, sigma_, p_, e_, values_of(constants_), 0, stretch_};
}

RadialMotion::RadialMotion(const BoundOrbit& orbit, const BoundConstants& constants)
    : a_(orbit.a),
      sigma_(orbit.sigma),
      p_(orbit.p),
      e_(orbit.e),
      constants_(constants),
      stretch_(RadialLaw<Extended>{a_, sigma_, p_, e_, values_of(constants)}.stretch),
      integrals_(integrals_of(law())) {}

Extended RadialMotion::radial_energy(Extended r) const { return law().radial_energy(r); }

Extended RadialMotion::slip(Extended r) const { return law().slip(r); }

LibrationPoint RadialMotion::at(double phase) const { return point_of(law().at(phase)); }

PolarLaw<Extended> PolarMotion::law() const {
  return {cos_inclination_, sin_inclination_, tilted_, oblateness_, time_scale_};
}

PolarMotion::PolarMotion(const BoundOrbit& orbit, const BoundConstants& constants)
    : cos_inclination_(orbit.cos_inclination),
      sin_inclination_(std::sqrt((1 - cos_inclination_) * (1 + cos_inclination_))),
      tilted_(constants.tilted.value),
      oblateness_(constants.binding.value * orbit.a * orbit.a / (tilted_ * tilted_)),
      time_scale_(constants.energy.value * orbit.a * orbit.a),
      integrals_(integrals_of(law())) {}

Extended PolarMotion::sin_theta(double phase) const { return law().sin_theta(phase); }

LibrationPoint PolarMotion::at(double phase) const {
  LibrationPoint point = point_of(law().at(phase));
  const Extended sine = sin_theta(phase);
  point.azimuth_rate =
      sine > 0 ? cos_inclination_ * tilted_ * std::pow(point.coordinate / sine, 2) : 0;
  return point;
}

Advance PolarMotion::advance(double phase) const {
  Advance advance = integrals_.advance(phase);
  advance.azimuth += swerve(static_cast<double>(cos_inclination_), phase);
  return advance;
}

BoundMotion::BoundMotion(const BoundOrbit& orbit)
    : constants(constants_of(orbit)), radial(orbit, constants), polar(orbit, constants) {}

Extended BoundMotion::time_rate() const {
  return radial.integrals().time_rate() + polar.integrals().time_rate();
}

Extended BoundMotion::azimuth_rate() const {
  return radial.integrals().azimuth_rate() + polar.integrals().azimuth_rate();
}

}  // namespace gyroflux
