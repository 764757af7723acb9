#include "gyroflux/orbit/kerr_hamiltonian.hpp"

namespace gyroflux {
namespace {

/// A Dual and its derivative in a second direction.
struct Tangent {
  Dual value;
  Dual slope;

  Tangent(Extended constant) : value(constant) {}
  Tangent(const Dual& value_, const Dual& slope_) : value(value_), slope(slope_) {}
};

Tangent operator+(const Tangent& f, const Tangent& g) {
  return {f.value + g.value, f.slope + g.slope};
}
Tangent operator-(const Tangent& f, const Tangent& g) {
  return {f.value - g.value, f.slope - g.slope};
}
Tangent operator*(const Tangent& f, const Tangent& g) {
  return {f.value * g.value, f.slope * g.value + f.value * g.slope};
}
Tangent operator/(const Tangent& f, const Tangent& g) {
  const Dual ratio = f.value / g.value;
  return {ratio, (f.slope - ratio * g.slope) / g.value};
}
Tangent square_root(const Tangent& f) {
  const Dual root = square_root(f.value);
  return {root, f.slope / (2 * root)};
}

/// H - 1, written so that nothing cancels on a wide orbit.
Tangent binding_energy(Extended a, const Tangent& sigma, const Tangent& r, const Tangent& pphi) {
  const Tangent u = 1 / r;
  const Tangent ring = 1 + a * a * u * u;
  const Tangent flattening = a * a * u * u * u;
  const Tangent width_squared = ring + 2 * flattening;  // (c / r)^2
  const Tangent width = square_root(width_squared);
  const Tangent lapse = u * square_root((r - 1) * (r - 1) - (1 - a) * (1 + a)) / width;
  const Tangent depth = 2 * u * ring / width_squared;  // 1 - A^2
  const Tangent dragging = 2 * a * u * u * u / width_squared;
  const Tangent gravity = u * u * (ring * ring - 4 * flattening) / (width_squared * width);  // A'
  const Tangent deficit =  // 1 - c'
      (depth + lapse * lapse * flattening * (2 - flattening)) / (1 + lapse * (1 - flattening));

  const Tangent k = pphi * u / width;
  const Tangent root_Q = square_root(1 + k * k);
  const Tangent per_spin = dragging * (1 - lapse * (2 + ring) * (1 - 0.5 / root_Q)) +
                           gravity * k / (1 + root_Q) + deficit * lapse * k * u / (width * root_Q);
  return dragging * pphi + k * k / (1 + root_Q) - depth / (1 + lapse) * root_Q + sigma * per_spin;
}

Dual delta_of(Extended a, const Dual& r) { return (r - 1) * (r - 1) - (1 - a) * (1 + a); }

/// Zero at the light ring.
Dual clearance_of(Extended a, const Dual& r) { return r * (r - 3) + 2 * a * square_root(r); }

/// x to first order in sigma, where T's centroid is `sigma` times `offset` inside the radius r.
Dual linear_frequency(Extended a, const Dual& sigma, const Dual& r, const Dual& offset) {
  const Dual root = square_root(r);
  const Dual omega = 1 / (r * root + a);
  const Extended x = std::cbrt(omega.value * omega.value);
  return Dual(x, 2 * x * omega.slope / (3 * omega.value)) *
         (1 - sigma * omega * (1 - a / root - root * offset));
}

}  // namespace

Dual centrifugal_radius(Extended a, const Dual& radius) {
  return radius * square_root(1 + a * a * (1 + 2 / radius) / (radius * radius));
}

Dual geodesic_eob_speed(Extended a, const Dual& radius) {
  const Dual root = square_root(radius);
  const Dual arm =
      (radius * radius - 2 * a * root + a * a) / (radius * centrifugal_radius(a, radius));
  return root * arm / square_root(clearance_of(a, radius));
}

std::optional<Balance> kerr_balance(Extended a, const Dual& sigma, const Dual& eob_radius,
                                    const Dual& speed) {
  const Dual pphi = speed * centrifugal_radius(a, eob_radius);
  const Tangent by_radius = binding_energy(a, {sigma, 0}, {eob_radius, 1}, {pphi, 0});
  const Dual omega = binding_energy(a, {sigma, 0}, {eob_radius, 0}, {pphi, 1}).slope;
  if (!(omega.value > 0)) return std::nullopt;
  return Balance{.residual = by_radius.slope, .omega = omega, .binding_energy = by_radius.value};
}

// R is the radius of the Newton-Wigner centroid, which lies sigma k / (1 + sqrt Q) in proper
// distance outside that of T.
std::optional<Balance> kerr_radius_mismatch(Extended a, const Dual& sigma, const Dual& r,
                                            const Dual& eob_radius) {
  const bool outside = eob_radius.value > 1 && delta_of(a, eob_radius).value > 0 &&
                       clearance_of(a, eob_radius).value > 0;
  if (!(outside && r.value > 1 && delta_of(a, r).value > 0)) return std::nullopt;
  const Dual k = geodesic_eob_speed(a, eob_radius);
  const Dual offset =
      square_root(delta_of(a, eob_radius)) / eob_radius * k / (1 + square_root(1 + k * k));
  const Dual eob_frequency = linear_frequency(a, sigma, eob_radius, offset);
  return Balance{linear_frequency(a, sigma, r, 0) - eob_frequency, 0, 0};
}

}  // namespace gyroflux
