#include "gyroflux/orbit/worldline.hpp"

#include <cmath>
#include <utility>

#include "gyroflux/spacetime/ingoing.hpp"

namespace gyroflux {
namespace {

/// The zero of a rising function that is within `reach` of `x`, by Newton's method inside a
/// bracket. The function gives its value and its slope.
template <class Function>
double rising_zero(const Function& function, double x, double reach) {
  double low = x - reach;
  double high = x + reach;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const auto [value, slope] = function(x);
    const double step = value / slope;
    if (std::abs(step) <= 4 * machine_epsilon * (1 + std::abs(x))) {
      return x - step;
    }
    (value < 0 ? low : high) = x;
    const double next = x - step > low && x - step < high ? x - step : (low + high) / 2;
    if (next == x) break;
    x = next;
  }
  return x;
}

/// The polar phase at which the polar motion has come through `angle`.
double polar_phase(const PolarMotion& polar, double angle) {
  return rising_zero(
      [&](double phase) {
        const Extended slope = polar.at(phase).dwell * polar.integrals().frequency();
        return std::pair{polar.advance(phase).angle - angle, static_cast<double>(slope)};
      },
      angle, pi);
}

Vector4 rounded(Extended t, Extended r, Extended theta, Extended phi) {
  return {static_cast<double>(t), static_cast<double>(r), static_cast<double>(theta),
          static_cast<double>(phi)};
}

}  // namespace

WorldlineEvent to_ingoing(double a, const WorldlineEvent& point) {
  const SpinningBody& body = point.body;
  const double r = body.position[1];
  const Matrix4 jacobian = ingoing_jacobian(a, r);
  return {{.position = combine(1, body.position, 1, {tortoise(a, r), 0, 0, ingoing_twist(a, r)}),
           .momentum = contract(jacobian, body.momentum),
           .spin = transform_both(jacobian, body.spin),
           .observer = contract(jacobian, body.observer)},
          contract(jacobian, point.velocity)};
}

WorldlineEvent BoundWorldline::at_phase(double phase) const {
  const Advance radial_advance = motion_.radial.advance(phase);
  const LibrationPoint radial = motion_.radial.at(phase);
  const Extended mino = radial_advance.angle / motion_.radial.integrals().frequency();
  Advance polar_advance;
  LibrationPoint polar;
  if (orbit_.cos_inclination < 1) {
    const auto angle = static_cast<double>(mino * motion_.polar.integrals().frequency() - pi / 2);
    const double psi = polar_phase(motion_.polar, angle);
    polar_advance = motion_.polar.advance(psi);
    polar = motion_.polar.at(psi);
  }

  const Extended a = orbit_.a;
  const Extended r = radial.coordinate;
  const Extended time_rate = radial.time_rate + polar.time_rate;
  const Extended azimuth_rate = radial.azimuth_rate + polar.azimuth_rate;
  // The tangent is `inertia` times p, plus `hidden` times (a d_t + d_phi), whose norm is r.
  const Extended inertia =
      r * r + a * a * polar.coordinate * polar.coordinate - orbit_.sigma * orbit_.sigma / r;
  const Extended hidden = motion_.radial.x() * motion_.radial.slip(r);
  const Extended norm =
      std::sqrt(inertia * inertia - r * r * hidden * (2 * motion_.radial.x() + hidden));

  WorldlineEvent point;
  SpinningBody& body = point.body;
  body.position =
      rounded(motion_.time_rate() * mino + radial_advance.time + polar_advance.time, r,
              -std::asin(polar.coordinate),
              motion_.azimuth_rate() * mino + radial_advance.azimuth + polar_advance.azimuth);
  body.momentum = rounded((time_rate - a * hidden) / inertia, radial.velocity / inertia,
                          polar.velocity / inertia, (azimuth_rate - hidden) / inertia);
  body.observer = body.momentum;
  if (orbit_.sigma != 0) {
    const KerrGeometry geometry(orbit_.a, body.position[1], 0);
    body.spin = aligned_spin(orbit_.sigma, body.position[1], geometry.lower(body.momentum));
  }
  point.velocity =
      rounded(time_rate / norm, radial.velocity / norm, polar.velocity / norm, azimuth_rate / norm);
  return point;
}

WorldlineEvent BoundWorldline::at_time(double t) const {
  const auto radial_frequency =
      static_cast<double>(motion_.radial.integrals().frequency() / motion_.time_rate());
  const auto lateness = [&](double phase) {
    const LibrationPoint radial = motion_.radial.at(phase);
    const SpinningBody body = at_phase(phase).body;
    const double height = orbit_.a * std::sin(body.position[2]);
    const Extended time_rate = radial.time_rate + height * height * motion_.constants.energy.value;
    return std::pair{body.position[0] - t, static_cast<double>(time_rate * radial.dwell)};
  };
  return at_phase(rising_zero(lateness, radial_frequency * t, 2 * pi));
}

}  // namespace gyroflux
