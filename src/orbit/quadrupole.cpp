#include "gyroflux/orbit/quadrupole.hpp"

namespace gyroflux {

double tidal_mass_squared(const LocalBody& local) {
  const SpinningBody& body = local.body;
  return body.quadrupole == 0 ? 0 : body.quadrupole / 2 * contract(local.tide, body.spin);
}

QuadrupoleLoad quadrupole_load(const LocalBody& local) {
  const KerrGeometry& geometry = local.geometry;
  const Matrix4& S = local.body.spin;
  const double C = local.body.quadrupole;
  Matrix4 twist;  // [b][a] = tide^a_c S^bc
  for (int b = 0; b < 4; ++b) twist[b] = geometry.raise(contract(local.tide, S[b]));
  QuadrupoleLoad load{scaled(-C / 4, geometry.raise(geometry.curvature_gradient(S))), {}};
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < 4; ++b) load.torque[a][b] = C * (twist[b][a] - twist[a][b]);
  }
  return load;
}

// With p = M V, q = sigma^2 / r^3 and f the force over lambda, the two balances are
//   B(v, p) = sigma (2 v^0 V^3 + v^3 V^0) / r^3 + lambda f,
//   sigma B(v, V) = p^0 v^3 - p^3 v^0 + 3 lambda C q V^0 V^3.
// Both are linear in v, so without B they give its speed relative to V.
std::optional<QuadrupoleCircle> quadrupole_circle(const Equator& equator, const Dual& sigma,
                                                  Extended quadrupole, const Dual& speed) {
  const FrameVector V = four_velocity(speed);
  const Dual& u = equator.u;
  const Dual q = sigma * sigma * u * u * u;
  const Dual stretch = 1 + 3 * speed * speed;
  const Dual shear = V.time() * speed;
  const Dual mass_excess = -quadrupole * q * stretch;
  const Dual inertia = 1 + mass_excess - q * stretch;
  if (!(mass_excess.value > -1 && inertia.value > 0)) return std::nullopt;
  const Dual mass = square_root(1 + mass_excess);
  const Dual pull =
      -1.5 * quadrupole * q * u * (equator.lapse * stretch - 2 * equator.a * u * shear) / mass;
  const Dual slip = (3 * (1 - quadrupole) * q * shear + sigma * pull) / inertia;
  if (!(std::abs(slip.value) < 1)) return std::nullopt;
  const Dual boost = 1 / square_root(1 - slip * slip);
  return QuadrupoleCircle{
      .velocity = {boost * (1 - slip) * V.lag, boost * (V.along + slip * V.time())},
      .state = {.momentum = {mass * V.lag, mass * V.along},
                .observer = V,
                .mass_excess = mass_excess},
      .force = boost * pull};
}

}  // namespace gyroflux
