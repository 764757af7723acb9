#include "gyroflux/orbit/bound_motion.hpp"

#include <cmath>
#include <stdexcept>

namespace gyroflux {
namespace {

BoundConstants constants_of(const BoundOrbit& orbit) {
  const Extended e = orbit.e;
  const auto found =
      RadialPotential(orbit.a, orbit.sigma, orbit.cos_inclination).constants(orbit.p, e * e);
  if (!found) throw std::invalid_argument("there is no stable bound orbit with this p and e");
  return *found;
}

}  // namespace

Advance Libration::advance(double phase) const {
  const Extended lead = mino.oscillation(phase);
  return {static_cast<double>(phase + lead * frequency()),
          static_cast<double>(time.oscillation(phase) - time_rate() * lead),
          static_cast<double>(azimuth.oscillation(phase) - azimuth_rate() * lead)};
}

RadialMotion::RadialMotion(const BoundOrbit& orbit, const BoundConstants& constants)
    : a_(orbit.a), sigma_(orbit.sigma), p_(orbit.p), e_(orbit.e), constants_(constants) {
  const Extended whirl =
      constants.reduced_potential((1 + e_) / p_) / constants.reduced_potential((1 - e_) / p_);
  stretch_ = std::sqrt(std::sqrt(whirl) * (1 + e_) / (1 - e_));
  const auto integral = [this](Extended LibrationPoint::*rate) {
    return PeriodicIntegral([&](double phase) {
      const auto point = at(phase);
      return point.*rate * point.dwell;
    });
  };
  integrals_ = {PeriodicIntegral([this](double phase) { return at(phase).dwell; }),
                integral(&LibrationPoint::time_rate), integral(&LibrationPoint::azimuth_rate)};
}

Extended RadialMotion::radial_energy(Extended r) const {
  return (r * r - sigma_ * sigma_ / r) * constants_.energy.value - (a_ + sigma_ / r) * x();
}

Extended RadialMotion::slip(Extended r) const {
  return 3 * sigma_ * sigma_ / (r * r * r - sigma_ * sigma_);
}

// dchi/dlambda = sqrt(G)
LibrationPoint RadialMotion::at(double phase) const {
  const Extended near = std::cos(phase / 2);
  const Extended far = stretch_ * std::sin(phase / 2);
  const Extended norm = near * near + far * far;
  const Extended r = p_ * norm / ((1 + e_) * near * near + (1 - e_) * far * far);
  const Extended speed = std::sqrt(constants_.reduced_potential(1 / r));
  const Extended along = x() * (1 + slip(r));
  const Extended lag = radial_energy(r) / ((r - 1) * (r - 1) - (1 - a_) * (1 + a_));
  return {.coordinate = r,
          .velocity = r * r * e_ / p_ * 2 * near * far / norm * speed,
          .dwell = stretch_ / (norm * speed),
          .time_rate = a_ * along + (r * r + a_ * a_) * lag,
          .azimuth_rate = along + a_ * lag};
}

PolarMotion::PolarMotion(const BoundOrbit& orbit, const BoundConstants& constants)
    : cos_inclination_(orbit.cos_inclination),
      sin_inclination_(std::sqrt((1 - cos_inclination_) * (1 + cos_inclination_))),
      tilted_(constants.tilted.value),
      oblateness_(constants.binding.value * orbit.a * orbit.a / (tilted_ * tilted_)),
      time_scale_(constants.energy.value * orbit.a * orbit.a) {
  // This leaves out cos_inclination / sin^2(theta) - 1. It is sharply peaked on a nearly polar
  // orbit, has no mean, and is integrated in closed form.
  const auto smooth_azimuth = [this](double phase) {
    const auto point = at(phase);
    const Extended speed = 1 / (point.dwell * tilted_);
    return 1 - cos_inclination_ -
           cos_inclination_ * oblateness_ * point.coordinate * point.coordinate /
               (speed * (1 + speed));
  };
  integrals_ = {PeriodicIntegral([this](double phase) { return at(phase).dwell; }),
                PeriodicIntegral([this](double phase) {
                  const auto point = at(phase);
                  return point.time_rate * point.dwell;
                }),
                PeriodicIntegral(smooth_azimuth)};
}

Extended PolarMotion::sin_theta(double phase) const {
  return std::hypot(cos_inclination_, sin_inclination_ * std::sin(phase));
}

LibrationPoint PolarMotion::at(double phase) const {
  const Extended cosine = sin_inclination_ * std::cos(phase);
  const Extended sine = sin_theta(phase);
  const Extended speed = tilted_ * std::sqrt(1 + oblateness_ * sine * sine);
  return {.coordinate = cosine,
          .velocity = sin_inclination_ * std::sin(phase) * speed / sine,
          .dwell = 1 / speed,
          .time_rate = time_scale_ * cosine * cosine,
          .azimuth_rate = cos_inclination_ * tilted_ * cosine * cosine / (sine * sine)};
}

Advance PolarMotion::advance(double phase) const {
  const auto c = static_cast<double>(cos_inclination_);
  const double sine = std::sin(phase);
  const double cosine = std::cos(phase);
  Advance advance = integrals_.advance(phase);
  advance.azimuth += std::atan2((1 - c) * sine * cosine, c * cosine * cosine + sine * sine);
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
